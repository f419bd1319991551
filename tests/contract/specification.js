// openapi.yaml as a set of validators.
import { readFileSync } from "node:fs";
import { Ajv2020 } from "ajv/dist/2020.js";
import formats from "ajv-formats";
import { parse } from "yaml";

export const text = readFileSync(new URL("../../openapi.yaml", import.meta.url), "utf8");
export const document = parse(text);

const ajv = new Ajv2020({ allowUnionTypes: true, strictTypes: true, strictTuples: true });
formats.default(ajv);
ajv.addVocabulary(Object.keys(document));
ajv.addSchema(document, "openapi");

/**
 * @param {string[]} path
 * @returns {string}
 */
function pointer(path) {
  return path.map((key) => `/${key.replaceAll("~", "~0").replaceAll("/", "~1")}`).join("");
}

/**
 * What is wrong with a value under the schema at `path`; empty if nothing is.
 * @param {string[]} path
 * @param {unknown} value
 * @returns {string}
 */
export function faults(path, value) {
  const validate = ajv.getSchema(`openapi#${pointer(path)}`);
  if (!validate) return `nothing is documented at ${path.join(" ")}`;
  return validate(value) ? "" : JSON.stringify(validate.errors);
}

/**
 * @param {string} route
 * @returns {string[]}
 */
export function requestSchema(route) {
  return ["paths", route, "post", "requestBody", "content", "application/json", "schema"];
}

/**
 * @param {string} path as it was requested
 * @param {string} method
 * @param {number} status
 * @param {string} type
 * @returns {string[]}
 */
export function replySchema(path, method, status, type) {
  const route = `${Object.keys(document.paths).find((pattern) =>
    new RegExp(`^${pattern.replace(/\{\w+\}/g, "[^/?]+")}(\\?|$)`).test(path),
  )}`;
  const shared = document.paths[route][method].responses[status]?.$ref;
  const response = shared?.split("/").slice(1) ?? ["paths", route, method, "responses", `${status}`];
  return [...response, "content", type, "schema"];
}

/**
 * Every object in the document, with its path.
 * @param {any} node
 * @param {string[]} path
 * @returns {Generator<[any, string[]]>}
 */
export function* walk(node = document, path = []) {
  if (typeof node !== "object" || node === null) return;
  yield [node, path];
  for (const [key, child] of Object.entries(node)) yield* walk(child, [...path, key]);
}
