import { PreviewDeployer } from './preview-deployer.js';
import { PreviewRemover } from './preview-remover.js';
import { PreviewReconciler } from './preview.reconciler.js';

export const PROVIDERS = [PreviewReconciler, PreviewDeployer, PreviewRemover];
