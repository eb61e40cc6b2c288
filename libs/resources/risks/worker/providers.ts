import { SiteReporter } from './site-reporter.js';

export const PROVIDERS = [SiteReporter];
