import Ajv from 'ajv';
import addFormats from 'ajv-formats';

const DOCUMENT = 'openapi.json';

/** Holds every answer that a test gets against the OpenAPI document, undocumented fields included. */
export class Contract {
  #ajv = addFormats(new Ajv({ strict: false, allErrors: true, inlineRefs: false }));
  #validators = new Map();

  constructor(document) {
    this.document = document;
    const schemas = structuredClone(document.components.schemas);
    for (const schema of Object.values(schemas)) schema.additionalProperties = false;
    this.components = { schemas };
    this.#ajv.addSchema({ components: this.components }, DOCUMENT);
    this.operations = Object.entries(document.paths).flatMap(([path, item]) =>
      Object.entries(item).map(([method, operation]) => ({
        ...operation,
        method,
        path,
        pattern: new RegExp(
          `^${path.replace('{bucket}/{key}', '[^/]+/.+').replace(/{\w+}/g, '[^/]+')}(\\?|$)`,
        ),
      })),
    );
    // As the router does, it prefers a word to a parameter.
    const wordsOf = ({ path }) => path.replace(/{\w+}/g, '').length;
    this.operations.sort((a, b) => wordsOf(b) - wordsOf(a));
  }

  check(method, url, { status, body, type }) {
    const operation = this.operations.find((it) => it.method === method && it.pattern.test(url));
    if (!operation) return;
    const name = `${method} ${operation.path} ${status}`;
    const response = operation.responses[status] ?? (status >= 400 && operation.responses.default);
    if (!response) throw new Error(`${name} is not documented`);
    // An object comes with the type that it was given.
    if (!response.content || response.content['application/octet-stream']) return;
    if (!response.content[type]) throw new Error(`${name} is not documented to be ${type}`);
    if (type !== 'application/json') return;

    if (!this.#validators.has(name)) {
      // By reference, so that each component is compiled once.
      const schema = JSON.stringify(response.content[type].schema).replaceAll(
        '"#/',
        `"${DOCUMENT}#/`,
      );
      this.#validators.set(name, this.#ajv.compile(JSON.parse(schema)));
    }
    const validate = this.#validators.get(name);
    if (!validate(body))
      throw new Error(`${name} breaks its schema: ${JSON.stringify(validate.errors)}`);
  }
}
