// Finds the field rule for a value in a JSON text, in the same way as the walk does for data.
import { type Names, ruleByAny, ruleOf } from '../names';
import type { Rule } from '../span';
import { itemNames } from '../syntax/lists';
import { mayBeNamedBeside, namesBeside } from '../syntax/name-beside-value';
import { type JsonTokens, Token, parseValue } from './tokens';

/** An object or array that is being read. */
export interface Container {
  readonly token: number;
  readonly key: string | number;
  readonly parent: Container | undefined;
}

/** Parsing the objects at every level would take quadratic time, so `Unread` stands in for a longer object. */
const MAX_PARSED = 2048;
class Unread {}

export class JsonNames {
  private readonly contents = new Map<number, object>();
  private readonly namesOfItems = new Map<number, ReturnType<typeof itemNames>>();

  constructor(
    private readonly text: string,
    private readonly tokens: JsonTokens,
    private readonly names: Names,
  ) {}

  ruleFor(token: number, key: string | number, container: Container): Rule | undefined {
    if (typeof key === 'number') return this.ruleForItem(token, key, container);
    const field = this.names(key);
    if (field && !field[0].isSecret) return field[0].rule;
    if (!field && !mayBeNamedBeside(key)) return undefined;
    const value = this.valueAt(token);
    const holder = (): object => this.membersOf(container.token);
    return (
      ruleOf(field, { name: key, value, holder }) ??
      (mayBeNamedBeside(key) ? ruleByAny(this.names, namesBeside(key, value, holder()), value) : undefined)
    );
  }

  private ruleForItem(
    token: number,
    index: number,
    { token: list, key, parent }: Container,
  ): Rule | undefined {
    if (this.tokens.kinds[token] >= Token.Object) return undefined;
    const items = this.membersOf(list) as unknown[];
    if (!this.namesOfItems.has(list))
      this.namesOfItems.set(
        list,
        itemNames(items, key, () => (parent ? this.membersOf(parent.token) : {})),
      );
    return ruleByAny(this.names, this.namesOfItems.get(list)!(index), items[index]);
  }

  private valueAt(token: number): unknown {
    const { kinds, starts, ends } = this.tokens;
    if (kinds[token] >= Token.Object && ends[token] - starts[token] > MAX_PARSED)
      return kinds[token] === Token.Array ? [new Unread()] : new Unread();
    return parseValue(this.text.slice(starts[token], ends[token]));
  }

  /** The parsed object or array, with `Unread` in place of its long objects and arrays. */
  membersOf(container: number): object {
    let members = this.contents.get(container);
    if (members) return members;
    const { tokens } = this;
    const values: unknown[] = [];
    for (
      let token = container + 1;
      tokens.starts[token] < tokens.ends[container];
      token = tokens.lastOf(token) + 1
    )
      values.push(this.valueAt(token));
    members =
      tokens.kinds[container] === Token.Array
        ? values
        : Object.fromEntries(values.flatMap((key, at) => (at % 2 ? [] : [[key, values[at + 1]]])));
    this.contents.set(container, members!);
    return members!;
  }
}
