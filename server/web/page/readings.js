// Turns pasted or dropped text into a part of a request, and back. Whatever is doubtful is refused.

/** @import {Request, Snapshot} from "./types.js" */

const NAMES = ["x", "u", "w"];
const MISSING = /^(|null|na|nan)$/i;
export const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** @type {(text: string) => Request} */
function fromJson(text) {
  let value;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new Error(`The JSON cannot be read: ${/** @type {Error} */ (error).message}.`);
  }
  return "measurements" in value ? value : { measurements: value };
}

/** @type {(text: string) => Snapshot} */
function fromColumns(text) {
  const lines = text
    .split(/\r\n|\r|\n/)
    .map((line, i) => ({ line, place: `Line ${i + 1}` }))
    .filter(({ line }) => line.trim() && !line.startsWith("#"));
  if (!lines.length) throw new Error("There are no readings. Paste some, or pick an example.");
  const separator = ["\t", ";", ","].find((mark) => lines[0].line.includes(mark));
  /** @type {(line: string) => string[]} */
  const split = (line) =>
    separator ? line.split(separator).map((cell) => cell.trim()) : line.trim().split(/ +/);

  const first = split(lines[0].line.toLowerCase());
  const headed = first.every((name) => NAMES.includes(name));
  const names = headed ? first : NAMES.slice(0, first.length);
  // Without a header, a third column could be anything, and "1,5" could be one number.
  if (!headed && (first.length !== 2 || separator === "," || !NUMBER.test(first[0])))
    throw new Error("Start with a line that names the columns: x, u and optionally w.");
  if (new Set(names).size < names.length || !names.includes("x") || !names.includes("u"))
    throw new Error("The first line must name x and u, and each column once.");

  /** @type {Record<string, any>} */
  const columns = Object.fromEntries(names.map((name) => [name, []]));
  for (const { line, place } of lines.slice(headed ? 1 : 0)) {
    const cells = split(line);
    if (cells.length !== names.length)
      throw new Error(`${place} should have ${names.length} values, and has ${cells.length}.`);
    cells.forEach((cell, i) => {
      const missing = MISSING.test(cell) && names[i] !== "x";
      if (!missing && !(NUMBER.test(cell) && Number.isFinite(Number(cell))))
        throw new Error(`${place}: "${cell.slice(0, 40)}" is not a number such as 1.5 or 2e-3.`);
      columns[names[i]].push(missing ? null : Number(cell));
    });
  }
  return /** @type {Snapshot} */ (columns);
}

/**
 * Gives {measurements}, with the settings too if the text is a whole request. Throws an Error that
 * says what to mend.
 * @param {string} text
 * @returns {Request}
 */
export const readReadings = (text) =>
  /^\s*[[{]/.test(text) ? fromJson(text.trim()) : { measurements: fromColumns(text) };

/**
 * Columns if they lose nothing, and otherwise JSON.
 * @param {any} measurements
 * @returns {string}
 */
export function writeReadings(measurements) {
  if (measurements === undefined) return "";
  const exact = JSON.stringify(measurements);
  try {
    const names = Object.keys(measurements);
    const rows = [...measurements.x.keys()].map((i) => names.map((name) => measurements[name][i]));
    const text = [names, ...rows].map((row) => row.join(", ")).join("\n");
    return JSON.stringify(fromColumns(text)) === exact ? text : exact;
  } catch {
    return exact;
  }
}
