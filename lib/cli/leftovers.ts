// What a policy leaves in the lines of a log, as the default rules see it.
import type { Layer } from '../config/resolve';
import type { Policy } from '../config/policy';
import { SECRET_HINTS } from '../detectors/name-hints';
import { KeyBlock } from '../logs/key-block';
import type { Entry } from '../logs/line';
import type { LogFormat } from '../logs/reader';
import { type Engine, currentLayers } from '../masker/engine';
import { explain } from '../masker/masker';
import { Search } from '../regex/search/search';
import { TOKEN } from '../strategies/token';
import type { LineHandler } from './logs/lines';
import { LogMasker, lineEndFor } from './logs/log-masker';
import { engineOf } from './policy';

export interface Leftover {
  readonly line: number;
  readonly column?: number;
  readonly kind: string;
  readonly message: string;
  /** What to add to the policy. Nothing for a known value, which is reported because it has leaked. */
  readonly fix?: Policy;
}

/** `at` is its place in the entry, if that is known. */
type Found = Omit<Leftover, 'line' | 'column'> & { readonly at?: number };

/** What stands where something was hidden before, and the scheme that a header keeps. */
const NOT_SECRET = new RegExp(
  `\\[withheld: [^\\]]*\\]?|${TOKEN}|\\b(?:redacted|hidden|masked|filtered)\\b|^"?(?:bearer|basic) `,
  'gi',
);

const HINTS = new Set(SECRET_HINTS.map(({ name }) => name));

const isExempt = (rule: unknown): boolean => (rule as { mask?: unknown }).mask === 'none';

/** The default rules, less what the policy exempts on purpose. */
function referee(layers: readonly Layer[], { limits }: Engine['policy']): Engine {
  const exemptions = layers.map((layer): Layer => {
    const { allow, fields, paths, detect, caseSensitive } = layer.policy;
    const only = <Rule>(rules?: readonly Rule[]): Rule[] | undefined => rules?.filter(isExempt);
    return {
      ...layer,
      preset: undefined,
      policy: { allow, caseSensitive, fields: only(fields), paths: only(paths), detect: only(detect) },
    };
  });
  return engineOf([...currentLayers(undefined), ...exemptions], { limits });
}

const detected = (kind: string, at?: number): Found => ({
  at,
  kind,
  message: `${kind} is visible`,
  fix: { detect: [kind] },
});

const UNREAD: Found = {
  kind: 'unread',
  message: 'this cannot be masked within the policy\'s "limits", so it was not checked',
};

function located({ text, number, isInner, kind }: Entry, { at, ...found }: Found): Leftover {
  const before = kind === 'entry' && at !== undefined ? text.slice(0, at).split('\n') : [''];
  return {
    line: number + before.length - 1,
    column: isInner || at === undefined ? undefined : before.at(-1)!.length + 1,
    ...found,
  };
}

/** Gives a function that makes, for each log, a handler that reports what is left in its entries. */
export function leftoverScanner(
  layers: readonly Layer[],
  engine: Engine,
): (format: LogFormat | undefined, report: (found: Leftover) => void) => LineHandler {
  const defaults = referee(layers, engine.policy);
  const { patterns, enabled } = engine.policy;
  const overlapping = enabled && patterns.length > 1 ? engineOf(layers, { overlap: 'all' }) : undefined;
  const searchOf = (some: typeof patterns): Search =>
    new Search(
      some.map(({ regex }) => regex),
      some.map(({ rule }) => rule.name),
    );
  const [joined, ...alone] = overlapping
    ? [patterns, ...patterns.map((pattern) => [pattern])].map(searchOf)
    : [];

  function shadowed(line: string): Found {
    const { budget } = engine.startCall();
    const winners = joined.find(line, budget);
    const rivals = alone.flatMap((search, index) =>
      search.find(line, budget).flatMap(({ match: { index: start, 0: text } }) => {
        const winner = winners.find(
          ({ branch, match }) =>
            branch.owner !== index &&
            match.index < start + text.length &&
            start < match.index + match[0].length,
        );
        return winner
          ? [`${patterns[winner.branch.owner].rule.name} shadows ${patterns[index].rule.name}`]
          : [];
      }),
    );
    return {
      kind: 'overlap',
      message: [...new Set(rivals)].join(', ') || 'one pattern shadows another',
      fix: { overlap: 'all' },
    };
  }

  function visible(line: string, masked: string): Found[] {
    return explain(defaults, masked).flatMap(({ start, end, rule, kind, replacement: shown }): Found[] => {
      if (shown.startsWith('[withheld: ')) return [UNREAD];
      let text = masked.slice(start, end);
      const at = line.startsWith(text, start) ? start : line.indexOf(text);
      // The policy has been at it, so only what it did not write counts.
      if (at < 0) {
        for (const { replacement } of explain(engine, line))
          text = replacement.includes(text) ? '' : text.replace(replacement, '');
      }
      if (!/[\p{L}\p{N}]|^[^*#•"[\]\s]+$/u.test(text.replace(NOT_SECRET, ''))) return [];
      const place = at < 0 ? undefined : at;
      if (kind === 'detector') return [detected(rule, place)];
      const name = rule.replace(/^field /, '');
      if (HINTS.has(name))
        return [{ at: place, kind: name, message: `${name} is visible`, fix: { extends: ['secrets'] } }];
      return [
        {
          at: place,
          kind: name.replaceAll('*', ''),
          message: `the value of a field ${name} is visible`,
          fix: { fields: [name] },
        },
      ];
    });
  }

  const knowing = layers.map((layer) => ({
    ...layer,
    policy: { values: layer.policy.values },
    preset: layer.preset && { ...layer.preset, hints: [] },
  }));
  const byValues = engine.policy.leaves.rules.known && engineOf(knowing, { limits: engine.policy.limits });
  const leaked = (line: string): Found[] =>
    (byValues ? explain(byValues, line) : []).flatMap(({ start, rule, kind }) =>
      kind === 'value' ? [{ at: start, kind: rule, message: `the known ${rule} is in the log` }] : [],
    );

  return (format, report) => {
    const wider = overlapping && new LogMasker(overlapping);
    const keys = new KeyBlock((text) => defaults.text(text, defaults.startCall()));

    function check(entry: Entry, masked: string, isWithheld: boolean): void {
      const { text, number } = entry;
      const found = isWithheld ? [located(entry, UNREAD)] : [];
      const lines = masked.split('\n').map((line, at) => {
        const { seen } = keys;
        const hidden = keys.hide(line);
        if (keys.seen > seen) found.push(located({ ...entry, number: number + at }, detected('privateKey')));
        return hidden;
      });
      for (const one of [...leaked(text), ...visible(text, lines.join('\n'))])
        found.push(located(entry, one));
      const withheld = wider?.withheld;
      if (wider && wider.mask(entry) !== masked && wider.withheld === withheld)
        found.push(located(entry, shadowed(text + lineEndFor(engine))));
      found.sort((a, b) => a.line - b.line).forEach(report);
    }
    const masker = new LogMasker(engine, format, check);
    return {
      push: (line) => masker.push(line),
      flush: (reason) => masker.flush(reason),
      limit: {
        length: masker.limit?.length ?? engine.policy.limits.lineLength,
        tooLong: (line) => (report({ line, ...UNREAD }), ''),
      },
    };
  };
}
