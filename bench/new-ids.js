// A service never logs the same ids twice. Replaying one list would flatter any cache, so each pass gets new ones.
const { below } = require('./workloads');

const LONG_WORD = /[A-Za-z\d]{8,}/g;
/** The start of an id often says what kind it is, as the year of an order number does. */
const KEPT = 4;
/** A character is replaced from its own group, so a number stays a number and hex stays hex. */
const GROUPS = ['0123456789', 'abcdef', 'ABCDEF', 'ghijklmnopqrstuvwxyz', 'GHIJKLMNOPQRSTUVWXYZ'];
const GROUP_OF = new Map(GROUPS.flatMap((group) => [...group].map((char) => [char, group])));

function redrawn(word) {
  if (!/\d/.test(word)) return word;
  let id = word.slice(0, KEPT);
  for (const char of word.slice(KEPT)) id += GROUP_OF.get(char)[below(GROUP_OF.get(char).length)];
  return id;
}

function withNewId(_key, value) {
  if (typeof value === 'string') return value.replace(LONG_WORD, redrawn);
  return Number.isSafeInteger(value) ? Number(redrawn(`${value}`)) : value;
}

/** A copy of a call's arguments, with new ids and large numbers. An Error is passed on as it is. */
exports.withNewIds = (args) =>
  args.map((value) => (value instanceof Error ? value : JSON.parse(JSON.stringify(value, withNewId))));
