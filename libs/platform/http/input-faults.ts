import type { ValidationError } from 'class-validator';
import { fieldsOf } from './field.js';
import type { DtoClass, Fault } from './field.js';
import { MAX_REPORTED_FIELDS, unknownFieldCheck, warnOfUnknownField } from './unknown-fields.js';

const MAX_NAME_LENGTH = 80;

/** One object of a request: the body itself, or an object nested in it. */
interface CheckedObject {
  Dto: DtoClass;
  /** As it was sent. */
  input: Record<string, unknown>;
  /** As `toInstance` made it. */
  instance: object;
  errors: ValidationError[];
  /** What precedes the names of its fields, such as `volumes[0].`. */
  prefix: string;
}

/**
 * Maps the path of each wrong field to its fault, from class-validator's errors and from the
 * unknown fields that are refused. The other unknown fields get a warning.
 */
export function collectFaults(object: CheckedObject, faults = new Map<string, string>()) {
  const { Dto, input, errors, prefix } = object;
  const fields = fieldsOf(Dto);
  for (const nested of nestedIn(object)) collectFaults(nested, faults);

  const unknown = Object.keys(input).filter((name) => !fields.has(name));
  if (unknown.length > 0) {
    const faultOfUnknown = unknownFieldCheck(Dto);
    for (const name of unknown) {
      const fault = faultOfUnknown(name, input[name]);
      if (!fault) warnOfUnknownField(prefix + name);
      else if (faults.size < MAX_REPORTED_FIELDS) {
        faults.set(prefix + name.slice(0, MAX_NAME_LENGTH), fault);
      }
    }
  }

  if (errors.length === 0) return faults;
  const order = [...fields.keys()];
  const sorted = errors.toSorted((a, b) => order.indexOf(a.property) - order.indexOf(b.property));
  for (const error of sorted) {
    const fault = faultOf(error);
    if (fault) faults.set(prefix + error.property, fault);
  }
  return faults;
}

/** Undefined for an error that only holds those of nested objects. */
function faultOf({ constraints = {}, contexts, value }: ValidationError): string | undefined {
  const [failed] = Object.entries(constraints);
  if (!failed) return undefined;
  const [check, defaultMessage] = failed;
  const context = contexts?.[check] as { fault?: Fault } | undefined;
  return context?.fault?.(value) ?? defaultMessage;
}

const errorsUnder = (errors: ValidationError[], property: string) =>
  errors.find((error) => error.property === property)?.children ?? [];

function nestedIn(parent: CheckedObject): CheckedObject[] {
  const found: CheckedObject[] = [];
  for (const [name, { spec }] of fieldsOf(parent.Dto)) {
    const Dto = spec.nested ?? spec.items?.Dto;
    if (!Dto) continue;
    const add = (instance: unknown, input: unknown, errors: ValidationError[], path: string) => {
      if (!(instance instanceof Dto)) return;
      const prefix = `${parent.prefix}${path}.`;
      found.push({ Dto, instance, input: input as Record<string, unknown>, errors, prefix });
    };
    const value: unknown = Reflect.get(parent.instance, name);
    const sent = parent.input[name];
    const errors = errorsUnder(parent.errors, name);
    if (spec.nested) add(value, sent, errors, name);
    else if (Array.isArray(value) && Array.isArray(sent) && value[0] instanceof Dto) {
      value.forEach((item, at) =>
        add(item, sent[at], errorsUnder(errors, `${at}`), `${name}[${at}]`),
      );
    }
  }
  return found;
}
