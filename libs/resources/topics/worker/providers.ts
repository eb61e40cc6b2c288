import { DueDeliveriesTask } from './due-deliveries.task.js';
import { SubscriptionReconciler } from './subscription.reconciler.js';
import { WebhookSender } from './webhook-sender.js';

export const PROVIDERS = [SubscriptionReconciler, DueDeliveriesTask, WebhookSender];
