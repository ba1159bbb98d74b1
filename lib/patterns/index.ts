// The package's main job: a policy's `patterns` and its `replace` rules.
//
// Logback's MaskingPatternLayout joins its patterns with `|` into one multiline regex, and runs that over the finished
// line. In each match it overwrites every character of every capture group with a star:
//
//     user=(\w+)|pin=(\d+)      user=ann pin=1234   ->   user=*** pin=****
//
// The joined regex is never run here. `Search` (regex/search/search.ts) gives the same matches by looking for each
// pattern's literal text first. `MaskPatterns` turns their groups into spans, and `replacementOf` in text/writer.ts
// fills each span with stars. `Replacement` is Logback's `%replace`, and runs after all other rules.
export { matchesJsonWord, readsJsonSyntax, spellsEscapes, spellsJson, spellsMembers } from './json-reach';
export { MaskPatterns, type Pattern } from './mask-patterns';
export { Replacement } from './replacement';
