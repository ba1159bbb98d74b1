// A line of source code, as in a code frame or a function's text, names a secret without holding it: `token: token,`.
import type { Mention } from '../../text/names';
import { words } from '../names/context';

/** An unquoted name or property, and the sign that ends an expression. */
const OPERAND = /^["']?(?:: | = )([A-Za-z_][\w.]{0,96})(?:[,;)](?: |$)| \})/;
const PROPERTY =
  /^(?:this|self|config|options|opts|settings|params|props|args|req|request|ctx|user|session)(?:\.[A-Za-z_]+){1,3}$/;

const lastWord = (name: string): string | undefined => words(name).at(-1);

export function isSourceCode(text: string | undefined, { name, after = '' }: Mention): boolean {
  const operand = OPERAND.exec(after)?.[1];
  // A header's value runs to the end of its line, and may hold more than the operand.
  if (!operand || text?.replace(/[,;)} ]{1,4}$/, '') !== operand) return false;
  if (PROPERTY.test(operand)) return lastWord(operand) === lastWord(name);
  // People do choose "password", "secret" and "string".
  if (/pass|pwd|^secret$/i.test(name)) return false;
  return operand === 'string' || (operand === name.split('.').at(-1) && /^token$|[a-z][A-Z]/.test(operand));
}
