// Finds a hidden value again by its text. No rule matches the second `Xy7-Plum` in `info('sent Xy7-Plum', { token:
// 'Xy7-Plum' })`, but it equals what the rule for `token` hid. Equal text is only a guess, and the shorter the text,
// the more care it takes.
export { repeatsInData } from './in-data';
export { repeatsInLine } from './in-line';
