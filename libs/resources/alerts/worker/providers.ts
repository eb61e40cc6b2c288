import { AlertRecorder } from './alert-recorder.js';
import { AlertWatchTask } from './alert-watch.task.js';
import { ChannelSender } from './channel-sender.js';

export const PROVIDERS = [AlertWatchTask, AlertRecorder, ChannelSender];
