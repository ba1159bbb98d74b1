// What a policy leaves in the lines of a log, as the default rules see it.
import type { Layer } from '../config/resolve';
import type { Policy } from '../config/schema';
import { SECRET_HINTS } from '../detectors/name-hints';
import { type Engine, currentLayers } from '../masker/engine';
import { explain } from '../masker/masker';
import { Search } from '../regex/search/search';
import { TOKEN } from '../strategies/token';
import { KeyBlock } from './logs/key-block';
import { LogMasker } from './logs/log-masker';
import { engineOf } from './policy';

export interface Leftover {
  readonly column?: number;
  readonly kind: string;
  readonly message: string;
  /** What to add to the policy. Nothing for a known value, which is reported because it has leaked. */
  readonly fix?: Policy;
}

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

const detected = (kind: string, column?: number): Leftover => ({
  column,
  kind,
  message: `${kind} is visible`,
  fix: { detect: [kind] },
});

/** Gives a function that makes, for each log, a function from its lines to what is left in them. */
export function leftoverFinder(layers: readonly Layer[], engine: Engine): () => (line: string) => Leftover[] {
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

  function shadowed(line: string): Leftover {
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

  function visible(line: string, masked: string): Leftover[] {
    return explain(defaults, masked).flatMap(({ start, end, rule, kind }): Leftover[] => {
      let text = masked.slice(start, end);
      const at = line.startsWith(text, start) ? start : line.indexOf(text);
      // The policy has been at it, so only what it did not write counts.
      if (at < 0) {
        for (const { replacement } of explain(engine, line))
          text = replacement.includes(text) ? '' : text.replace(replacement, '');
      }
      if (!/[\p{L}\p{N}]|^[^*#•"[\]\s]+$/u.test(text.replace(NOT_SECRET, ''))) return [];
      const column = at < 0 ? undefined : at + 1;
      if (kind === 'detector') return [detected(rule, column)];
      const name = rule.replace(/^field /, '');
      if (HINTS.has(name))
        return [{ column, kind: name, message: `${name} is visible`, fix: { extends: ['secrets'] } }];
      return [
        {
          column,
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
  const leaked = (line: string): Leftover[] =>
    (byValues ? explain(byValues, line) : []).flatMap(({ start, rule, kind }) =>
      kind === 'value' ? [{ column: start + 1, kind: rule, message: `the known ${rule} is in the log` }] : [],
    );

  return () => {
    const [masker, wider] = [engine, overlapping].map((one) => one && new LogMasker(one));
    const keys = new KeyBlock((text) => defaults.text(text, defaults.startCall()));
    return (line) => {
      const masked = masker!.rewrite(line);
      const { seen } = keys;
      const found = [...leaked(line), ...visible(line, keys.hide(masked))];
      if (keys.seen > seen) found.push(detected('privateKey'));
      const { withheld } = wider ?? masker!;
      if (wider && wider.rewrite(line) !== masked && wider.withheld === withheld)
        found.push(shadowed(line + wider.end));
      return found;
    };
  };
}
