import { defaultTextMapGetter, defaultTextMapSetter } from '@opentelemetry/api';
import { ROOT_CONTEXT, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import type { Attributes, Span, TextMapPropagator, Tracer } from '@opentelemetry/api';
import type { Settings } from '../config/settings.js';
import { currentContext, withContext } from '../context/context.js';
import { log } from './log.js';

const KINDS = { request: SpanKind.SERVER, job: SpanKind.CONSUMER, call: SpanKind.CLIENT };

let tracing: { tracer: Tracer; headers: TextMapPropagator; flush(): Promise<void> } | undefined;

/** Without a collector's address, no tracing library is loaded and no span is created. */
export async function startTracing(settings: Settings): Promise<void> {
  if (!settings.OTEL_EXPORTER_OTLP_ENDPOINT && !settings.OTEL_EXPORTER_OTLP_TRACES_ENDPOINT) return;
  const [core, sdk, resources, { OTLPTraceExporter }] = await Promise.all([
    import('@opentelemetry/core'),
    import('@opentelemetry/sdk-trace-base'),
    import('@opentelemetry/resources'),
    import('@opentelemetry/exporter-trace-otlp-http'),
  ]);
  core.setGlobalErrorHandler((err) => log.warn({ err }, 'traces could not be sent'));
  const provider = new sdk.BasicTracerProvider({
    resource: resources
      .resourceFromAttributes({ 'service.name': `cloudyard-${settings.ROLE}` })
      .merge(resources.detectResources({ detectors: [resources.envDetector] })),
    spanProcessors: [new sdk.BatchSpanProcessor(new OTLPTraceExporter())],
  });
  tracing = {
    tracer: provider.getTracer('cloudyard'),
    headers: new core.W3CTraceContextPropagator(),
    flush: () => provider.shutdown(),
  };
}

export async function stopTracing(): Promise<void> {
  await tracing?.flush().catch((err: unknown) => log.warn({ err }, 'the last traces were lost'));
}

/**
 * @param parent is a span, or the `traceparent` of a span in another process. Without it, a new
 * trace begins.
 */
export function startSpan(
  kind: keyof typeof KINDS,
  name: string,
  attributes: Attributes,
  parent?: Span | string,
): Span | undefined {
  if (!tracing) return undefined;
  const context =
    typeof parent === 'object'
      ? trace.setSpan(ROOT_CONTEXT, parent)
      : tracing.headers.extract(ROOT_CONTEXT, { traceparent: parent }, defaultTextMapGetter);
  return tracing.tracer.startSpan(name, { kind: KINDS[kind], attributes }, context);
}

/** A failure is marked without its message, which may quote what a tenant sent. */
export function endSpan(span: Span | undefined, hasFailed: boolean, attributes: Attributes = {}) {
  if (hasFailed) span?.setStatus({ code: SpanStatusCode.ERROR });
  span?.setAttributes(attributes).end();
}

/** The `traceparent` for work that continues in another process. */
export function currentTraceparent(): string | undefined {
  const { span } = currentContext();
  if (!tracing || !span) return undefined;
  const carrier: { traceparent?: string } = {};
  tracing.headers.inject(trace.setSpan(ROOT_CONTEXT, span), carrier, defaultTextMapSetter);
  return carrier.traceparent;
}

/** Runs a call to a backend as a span of the current trace, if there is one. */
export async function traced<T>(name: string, attributes: Attributes, call: () => Promise<T>) {
  const context = currentContext();
  const span = context.span && startSpan('call', name, attributes, context.span);
  if (!span) return call();
  try {
    const result = await withContext({ ...context, span }, call);
    endSpan(span, false);
    return result;
  } catch (error) {
    endSpan(span, true);
    throw error;
  }
}
