// In "Failed to refresh token: connection refused", the text after the colon is the error's cause, and no token.
import { oneOf } from '../../support/matching';
import type { Mention } from '../../text/names';

/** Words that are a whole cause, as in "Failed to refresh token: expired". */
const VERDICT = oneOf(String.raw`
  expired invalid missing malformed revoked timeout unauthori[sz]ed unauthenticated forbidden denied refused rejected
  unavailable unknown unsupported unexpected required failed failure error aborted cancell?ed mismatch incorrect
  invalid_(?:grant|client|request|token|scope) access_denied
`);
/** Words that start a longer cause, such as "connection refused". */
const OPENER = oneOf(`
  ${VERDICT} connection connect request response network socket server service database user account session permission
  access not no none cannot can't could couldn't unable bad too timed rate the a an this it must should does is was has
  jwt token signature key secret password value file context read write dial fetch getaddrinfo status http internal
  operation resource client host certificate empty already attempt retrying email link length please path data region self-signed
`);
const ERROR_NAME =
  /^(?:E[A-Z]{4,14}|EOF|(?:E|AADSTS|ORA-)\d{4,7}|ERR_[A-Z_]+|(?:[a-z]+\.)*(?:[A-Z][A-Za-z]+)?(?:Error|Exception))(?:[\s:,.]|$)/;
const ALONE = new RegExp(`^${VERDICT}(?:[\\s:,.;)"']|$)`, 'i');
const CLAUSE = new RegExp(`^${OPENER}:? [\\w"'\`(/]`, 'i');
/** An error that names a part of the code, such as "client.refresh is not a function". */
const ABOUT_CODE = /^[A-Za-z_$][A-Za-z_$.]* (?:is not (?:a function|defined|iterable)|must have a value)/;
const UNSET = /^not (?:set|found|configured|provided|defined)\b/i;
const STATE = new RegExp(`^(?:${VERDICT}|sent|verification),? [a-z]+\\b`, 'i');
const STATUS = /^[45]\d\d(?: [A-Z(-]|$)/;

const FAILURE = /\b(?:fail|error|unable|cannot|can't|could ?n[o']t|missing|invalid|exception|problem)/i;
const FAILED_ACTION =
  /\b(?:(?:failed|unable) to|cannot|could not|error(?: while)?) [a-z]+(?: [\w-]+){0,2} $/i;
const PLAIN_WORDS =
  /^[A-Z]?[a-z]{1,13} (?!(?:for|from|at|in|by|on|to|with|and|is|was|has) )[a-z]{2,14}\b(?![=:])/;

/** Secrets that may be plain words or a short number. After these names, "401" or "plum kettle" may be the secret. */
const IS_CHOSEN = /pass|pwd|pin|cv[cv]|code|otp/i;

/** "Token: expired at noon" reports a state. Read as a header, it would be hidden to the end of its line. */
export function isStatusLine({ name, before, after }: Mention): boolean {
  if (before !== '' || !after?.startsWith(': ')) return false;
  return UNSET.test(after.slice(2)) || (!/pass|pwd|secret/i.test(name) && STATE.test(after.slice(2)));
}

export function isCauseOfError({ name, before, after }: Mention): boolean {
  // The name has to end a phrase, as in "refresh token:". A bare "token:" or "with password:" is followed by a value.
  if (
    !before ||
    after?.[0] !== ':' ||
    !/(?:[A-Za-z]|Error:|failed:) $/.test(before) ||
    /\b(?:with|using|is|and|new|old) $/i.test(before)
  )
    return false;
  const rest = after.slice(1).replace(/^ /, '');
  const sentence = before.slice(before.lastIndexOf('\n') + 1);
  if (CLAUSE.test(rest) && (FAILURE.test(sentence) || !/^\S+ (?:for|from|at|in|on|\w+[=:])/.test(rest)))
    return true;
  if (!FAILURE.test(sentence)) return false;
  if (ALONE.test(rest) || ERROR_NAME.test(rest) || ABOUT_CODE.test(rest)) return true;
  return (
    !IS_CHOSEN.test(name) && (STATUS.test(rest) || (FAILED_ACTION.test(sentence) && PLAIN_WORDS.test(rest)))
  );
}
