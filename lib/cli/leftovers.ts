// What a policy leaves in the lines of a log, as the default rules see it.
import type { Layer } from '../config/resolve';
import type { Policy } from '../config/policy';
import { SECRET_HINTS } from '../detectors/names/hints';
import { KeyBlock } from '../logs/key-block';
import type { Entry } from '../logs/line';
import type { LogFormat } from '../logs/reader';
import { type Engine, currentLayers } from '../masker/engine';
import { explain } from '../masker/masker';
import { Search } from '../regex/search/search';
import { labelOf } from '../strategies/mask';
import { TOKEN } from '../strategies/token';
import { lazy } from '../support/lazy';
import { lastAtMost } from '../text/escapes';
import type { LineHandler } from './logs/lines';
import { LogMasker, lineEndFor } from './logs/log-masker';
import { Timeouts } from './logs/timeouts';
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

/** Gives a function that places a finding in the entry, which may be long and have many. */
function locator({ text, number, isInner, kind }: Entry): (found: Found) => Leftover {
  const lineStarts = lazy(() => [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)]);
  return ({ at, ...found }) => {
    const place = kind === 'entry' ? (at ?? 0) : 0;
    const line = lastAtMost(lineStarts(), place);
    const column = isInner || at === undefined ? undefined : place - lineStarts()[line] + 1;
    return { line: number + line, column, ...found };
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
    const replacements = lazy(() => explain(engine, line).map(({ replacement }) => replacement));
    const harmless = new Set<string>();
    return explain(defaults, masked).flatMap(({ start, end, rule, kind, replacement: shown }): Found[] => {
      if (shown.startsWith('[withheld: ')) return [UNREAD];
      let text = masked.slice(start, end);
      if (harmless.has(text)) return [];
      const at = line.startsWith(text, start) ? start : line.indexOf(text);
      // The policy has been at it, so only what it did not write counts.
      if (at < 0) {
        for (const replacement of replacements())
          text = replacement.includes(text) ? '' : text.replace(replacement, '');
      }
      // A log that the application masked holds the policy's label, of which a rule may find only the first word.
      const label = labelOf(engine.policy.mask);
      if (label)
        text = masked.startsWith(label, start) && label.startsWith(text) ? '' : text.replaceAll(label, '');
      if (!/[\p{L}\p{N}]|^[^*#•"[\]\s]+$/u.test(text.replace(NOT_SECRET, ''))) {
        harmless.add(masked.slice(start, end));
        return [];
      }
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

  const timeouts = new Timeouts();
  return (format, report) => {
    const wider = overlapping && new LogMasker(overlapping, undefined, undefined, timeouts);
    const keys = new KeyBlock((text) => defaults.text(text, defaults.startCall()));

    function check(entry: Entry, masked: string, isUnread: boolean): void {
      const { text, number } = entry;
      const located = locator(entry);
      const found = isUnread ? [located(UNREAD)] : [];
      const lines = masked.split('\n').map((line, at) => {
        const { seen } = keys;
        const hidden = keys.hide(line);
        if (keys.seen > seen) found.push({ ...located(detected('privateKey')), line: number + at });
        return hidden;
      });
      for (const one of [...leaked(text), ...visible(text, lines.join('\n'))]) found.push(located(one));
      const withheld = wider?.withheld;
      if (wider && wider.mask(entry) !== masked && wider.withheld === withheld)
        found.push(located(shadowed(text + lineEndFor(engine))));
      found.sort((a, b) => a.line - b.line).forEach(report);
    }
    const masker = new LogMasker(engine, format, check, timeouts);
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
