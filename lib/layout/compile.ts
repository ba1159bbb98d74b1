// A pattern is parsed once, into a chain of small functions.
import { ConfigError, suggest } from '../errors';
import type { Converter, Layout, Render } from './event';
import { log4j2 } from './log4j2';
import { logback } from './logback';
import { OwnRules, type PolicyRule } from './own-rules';
import { type Piece, type Word, type WordUse, fail } from './syntax';
import { renderThrowable } from './throwable';
import { errorOf, show } from './values';

const DIALECTS = { logback, log4j2 };
const MAX_WIDTH = 100_000;

function chain(parts: readonly (string | Render)[]): Render {
  return (event) => {
    let line = '';
    for (let i = 0; i < parts.length; i++) {
      const part = parts[i];
      line += typeof part === 'string' ? part : part(event);
    }
    return line;
  };
}

/** Too long a text loses its start, unless the maximum is negative. */
function sized(render: Render, modifier: string, padsWithZeros: boolean): Render {
  const [min, max = String(Infinity)] = modifier.split('.');
  const [least, most] = [Math.abs(Number(min)) || 0, Math.abs(Number(max))];
  if (least > MAX_WIDTH)
    throw new ConfigError('the padding is too wide', { fix: `use at most ${MAX_WIDTH}` });
  const filler = padsWithZeros && min.startsWith('0') ? '0' : ' ';
  return (event) => {
    const text = most === Infinity ? render(event) : event.withoutRepeats(render(event.masked()));
    if (text.length > most) return max.startsWith('-') ? text.slice(0, most) : text.slice(text.length - most);
    return min.startsWith('-') ? text.padEnd(least) : text.padStart(least, filler);
  };
}

/** What throws in one word, a getter or a user's function, costs that word and not the line. */
const guarded =
  (render: Render, name: string): Render =>
  (event) => {
    try {
      return render(event);
    } catch (thrown) {
      return event.call.withhold(thrown, 'unreadable', `%${name}`);
    }
  };

export function compileLayout(
  pattern: string,
  dialectName = 'logback',
  converters: Readonly<Record<string, Converter>> = {},
  policyRules: readonly PolicyRule[] = [],
): Layout {
  if (!Object.hasOwn(DIALECTS, dialectName))
    throw new ConfigError(`unknown dialect "${dialectName}"`, {
      fix: suggest(dialectName, Object.keys(DIALECTS)),
    });
  const dialect = DIALECTS[dialectName as keyof typeof DIALECTS];
  const isKnown = (name: string): boolean =>
    Object.hasOwn(converters, name) || Object.hasOwn(dialect.words, name);
  const uses = { mask: false, throwable: false };
  const own = new OwnRules(policyRules);

  function build(word: Word): Render {
    const { name, options, optionIndexes } = word;
    if (Object.hasOwn(converters, name)) {
      if (typeof converters[name] !== 'function')
        throw new ConfigError(`the converter "${name}" is not a function`, { fix: 'pass (info) => text' });
      const ownBody = word.body && compile(word.body);
      return own.value((event) => show(converters[name](event.info, options, ownBody?.(event)) ?? ''));
    }
    if (!isKnown(name))
      throw new ConfigError(`unknown conversion word %${name}`, {
        fix: suggest(name, [...Object.keys(converters), ...Object.keys(dialect.words).filter(Boolean)]),
      });
    let wraps = false;
    const nested: WordUse['nested'] = (option, allOrNothing) => {
      const start = optionIndexes?.[option];
      if (start === undefined)
        throw new ConfigError(`%${name} lacks a part`, {
          fix: optionIndexes ? `write %${name}{…} with all its options` : `write %${name}(%msg)`,
        });
      return compile(dialect.parse(pattern, start, start + options[option].length, isKnown), allOrNothing);
    };
    const body = (): Render => ((wraps = true), word.body ? compile(word.body) : nested(0));
    const render = dialect.words[name]({
      options,
      uses,
      nested,
      body,
      replaced: (regex, replacement) => own.replaced(regex, replacement, body),
      value: (render) => own.value(render),
    });
    if (word.body && !wraps)
      throw new ConfigError(`%${name} takes nothing in brackets`, { fix: 'write \\( and \\) for brackets' });
    return render;
  }

  function compileWord(word: Word): Render {
    try {
      const render = guarded(build(word), word.name);
      return word.modifier ? sized(render, word.modifier, dialect === log4j2) : render;
    } catch (error) {
      if (!(error instanceof ConfigError) || error.details.spot) throw error;
      return fail(pattern, word.index, error.reason, error.details.fix ?? '');
    }
  }

  function compile(pieces: readonly Piece[], allOrNothing = false): Render {
    const parts: (string | Render)[] = [];
    for (const piece of pieces) {
      if (typeof piece !== 'string') parts.push(compileWord(piece));
      else parts.push(typeof parts.at(-1) === 'string' ? parts.pop() + piece : piece);
    }
    if (!allOrNothing) return chain(parts);
    return (event) => {
      const texts = parts.map((part) => (typeof part === 'string' ? part : part(event) || undefined));
      return texts.includes(undefined) ? '' : texts.join('');
    };
  }

  if (!pattern) throw new ConfigError('the layout is empty', { fix: 'write a pattern such as %-5p %m%n' });
  const body = compile(dialect.parse(pattern, 0, pattern.length, isKnown));
  if (uses.throwable) return { usesMask: uses.mask, ownRules: own.rules, render: body };
  const stackOf = guarded(own.value(renderThrowable(false)), 'ex');
  return {
    usesMask: uses.mask,
    ownRules: own.rules,
    render(event) {
      const line = body(event);
      // The stack repeats the message, which %mask was asked to hide.
      const stack = uses.mask && errorOf(event) ? event.mask(stackOf) : stackOf(event);
      return stack ? dialect.appendError(line, stack) : line;
    },
  };
}
