import { ApiError } from '#platform';
import { annotationsOf, readManifest } from '#scaling';
import type { Document } from '../yaml-documents.js';
import { InvalidValue } from '../remote/values.js';
import type { Row } from '../terminal/print.js';
import { pathIn } from './entry.js';
import type { Entry, Reference } from './entry.js';
import { AUTOSCALER } from './kinds.js';

/** Reads an autoscaler as the server will. Throws an `InvalidValue` if it is invalid. */
export function autoscalerIn(document: Document): Entry {
  try {
    const { spec, ...extras } = readManifest(document.value);
    const { name } = spec.scaleTargetRef;
    const shown = JSON.parse(JSON.stringify({ spec, annotations: annotationsOf(extras) })) as Row;
    const references: Reference[] = [
      { kind: 'ScalingGroup', name, path: ['spec', 'scaleTargetRef', 'name'] },
    ];
    return {
      ...document,
      kind: AUTOSCALER,
      name,
      fields: document.value as Row,
      shown,
      references,
    };
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    const [[field, fault] = ['', error.message]] = Object.entries(
      (error.details?.fields ?? {}) as Record<string, string>,
    );
    throw new InvalidValue(pathIn(field), fault);
  }
}
