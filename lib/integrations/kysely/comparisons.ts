// Comparisons with an encrypted column, turned into those that give the same answer on what is stored.
import { hasHeader } from '../../crypto/envelope';
import type { Column } from './columns';
import { NULL, type Node, allOf, anyOf, compare, is, itemsOf, list, not, parens, unwrapped } from './nodes';
import type { Resolved } from './scope';
import { derivations, derived } from './shared';
import { indexOf, indexPattern } from './substrings';

const NEGATIONS: Record<string, string | undefined> = {
  '!=': '=',
  '<>': '=',
  'not in': 'in',
  'not like': 'like',
  'is distinct from': 'is not distinct from',
};
/** SafeNullComparisonPlugin turns the first three into the others, and may come after this one. */
const NULL_TESTS = ['=', '!=', '<>', 'is', 'is not', 'is distinct from', 'is not distinct from'];
const ANY_CIPHERTEXT = 'wm_1_%';

type Text = string | null;

/** A plain value that looks like a ciphertext must not find the row that holds that ciphertext. */
const asPlain = (text: Text): Text => (hasHeader(text) ? `${text}?` : text);

function byCiphertext(reference: Node, column: Column, texts: readonly Text[]): Node {
  const forms = texts.flatMap((text) => [
    ...column.keys.ids.map((id) => derived(text, (plain) => column.encrypt(plain, id))),
    ...(column.hasPlainRows ? [derived(text, asPlain)] : []),
  ]);
  return compare(reference, 'in', list(forms));
}

function byCompanion(reference: Node, column: Column, operator: string, texts: readonly Text[]): Node {
  const companion = column.companionOf(reference);
  const isLike = operator === 'like';
  const forms = texts.flatMap((text) =>
    column.keys.ids.map((id) =>
      derived(text, (plain) =>
        isLike && plain !== null ? indexPattern(column, plain, id) : indexOf(column, plain, id),
      ),
    ),
  );
  const test = (left: Node, values: readonly Node[]): Node =>
    isLike ? anyOf(values.map((one) => compare(left, 'like', one))) : compare(left, 'in', list(values));
  if (!column.hasPlainRows) return test(companion, forms);
  // A program without the plugin may have written plain text, and left the old companion.
  const [isEncrypted, isPlain] = ['like', 'not like'].map((test) =>
    compare(reference, test, derived(ANY_CIPHERTEXT, String)),
  );
  return anyOf([
    allOf([isEncrypted, compare(companion, 'is not', NULL), test(companion, forms)]),
    allOf([
      isPlain,
      test(
        reference,
        texts.map((text) => derived(text, (plain) => plain)),
      ),
    ]),
  ]);
}

export function comparison(
  reference: Node,
  { columns, source, isNested }: Resolved,
  written: string,
  other: Node,
): Node {
  const [column] = columns;
  const given = itemsOf(other) ?? [unwrapped(other)];
  // A subquery that was built on the database itself has been here before.
  const isDone = given.every((node) => derivations.has(node));
  if (isDone || (NULL_TESTS.includes(written) && is(given[0], 'ValueNode') && given[0].value === null))
    return compare(reference, written, other);

  const operator = NEGATIONS[written] ?? written;
  const isEquality = ['=', '==', 'in', 'is not distinct from'].includes(operator);
  if (!isEquality && operator !== 'like')
    column.refuse(`compared with ${written}`, 'compare the values after reading them');
  if (!column.search || (!isEquality && !column.companion))
    column.refuse(`compared with ${written}`, `give it search: '${isEquality ? 'equals' : 'contains'}'`);
  if (columns.length > 1 || isNested || (column.companion && !source.isTable))
    column.refuse('searched outside the query that reads its table', 'move the condition there');
  const texts = given.map((node) =>
    is(node, 'ValueNode')
      ? column.textOf(node.value)
      : column.refuse('compared with an expression', 'pass the value itself'),
  );

  column.notePlainSearch();
  const found = column.companion
    ? byCompanion(reference, column, operator, texts)
    : byCiphertext(reference, column, texts);
  const test =
    operator === 'is not distinct from' ? allOf([compare(reference, 'is not', NULL), found]) : parens(found);
  return operator === written ? test : not(test);
}
