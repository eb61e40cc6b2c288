// class-validator gathers a class's rules anew for each object, by a scan of every class that has
// any. `npm run bench -- validation` shows what that costs beside a queue's messages.
import { getMetadataStorage, ValidationTypes } from 'class-validator';
import type { DtoClass } from './field.js';
import { validationRulesOf } from './field.js';

type Rule = ReturnType<typeof validationRulesOf>[number];
type Check = (request: object, value: unknown) => boolean;

interface FieldChecks {
  name: string;
  /** The field is checked only if all of these hold. */
  conditions: Check[];
  checks: Check[];
}

const gathered = new Map<unknown, FieldChecks[]>();

/**
 * Gathers a flat request class's rules once, so that a valid request is accepted quickly. The rules
 * are class-validator's own, and any other request still goes through class-validator.
 */
export const HotPath =
  () =>
  (Dto: DtoClass): void => {
    const byField = getMetadataStorage().groupByPropertyName(validationRulesOf(Dto));
    const fields = Object.entries(byField).map(([name, rules]) => {
      const ofType = (...types: string[]) => rules.filter(({ type }) => types.includes(type));
      const isNested = ofType(ValidationTypes.NESTED_VALIDATION).length > 0;
      if (isNested || rules.some((rule) => rule.each || rule.validateIf)) {
        throw new Error(`@HotPath cannot check ${Dto.name}.${name}. It takes only plain fields.`);
      }
      const conditions = ofType(ValidationTypes.CONDITIONAL_VALIDATION);
      const checks = ofType(ValidationTypes.IS_DEFINED, ValidationTypes.CUSTOM_VALIDATION);
      return {
        name,
        conditions: conditions.map(({ constraints }) => constraints[0] as Check),
        checks: checks.flatMap((rule) => checksOf(rule, Dto.name)),
      };
    });
    gathered.set(Dto, fields);
  };

function checksOf(rule: Rule, targetName: string): Check[] {
  const { constraintCls, constraints, propertyName: property } = rule;
  return getMetadataStorage()
    .getTargetValidatorConstraints(constraintCls)
    .map(({ instance }) => (object, value) => {
      return (
        instance.validate(value, { object, value, property, constraints, targetName }) === true
      );
    });
}

/** True if the request's own class is marked `@HotPath`, and the request passes all its rules. */
export function passesHotPath(request: object): boolean {
  const fields = gathered.get(request.constructor);
  if (!fields) return false;
  return fields.every(({ name, conditions, checks }) => {
    const value: unknown = Reflect.get(request, name);
    const holds = (check: Check) => check(request, value);
    return !conditions.every(holds) || checks.every(holds);
  });
}
