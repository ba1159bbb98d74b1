// A configuration has a layout for each appender, and a policy has one. The %replace rules of all of them are kept.
import { compileLayout } from '../../layout/compile';
import { log4j2 } from '../../layout/log4j2';
import type { Draft } from './draft';
import { type Dialect, type TextRule, isMessage, withEdited, withReplace, wordsIn } from './pattern-words';
import { UNKNOWN } from './properties';
import { addRule, needsProperty, rulesIn } from './replace-words';
import { SPRING_LABELS } from './spring-defaults';

export interface FoundLayout {
  readonly pattern: string;
  readonly line: number;
  /** Mask rules stand beside it. */
  readonly hasRules: boolean;
  /** False for a text that is read only for its rules, such as a value in a JSON provider's template. */
  readonly rendersLine: boolean;
}

/** Why a layout cannot be the policy's, if it cannot. */
function faultOf(pattern: string, dialect: Dialect): string | undefined {
  const words = wordsIn(pattern, dialect);
  // Without its plugin, Log4j2 would read %lm as %l and the letter m.
  const plugin =
    dialect === 'log4j2' &&
    words.find(({ name }) => !Object.hasOwn(log4j2.words, name) && !/^(?:n|rms$)/.test(name));
  if (plugin) return `%${plugin.name} is not a word that this package knows`;
  if (rulesIn(pattern, dialect).some(needsProperty)) return 'a rule in it needs a property';
  return pattern.includes(UNKNOWN) && !words.some((word) => isMessage(word) || word.name === 'mask')
    ? 'it would print no message'
    : undefined;
}

/** The pattern as the policy's layout. If it cannot be that, the reason is noted. */
function asLayout({ pattern, line }: FoundLayout, dialect: Dialect, draft: Draft): string | undefined {
  const fault = faultOf(pattern, dialect);
  if (fault) return void draft.skip(line, 'the layout', fault);
  const known = pattern.replaceAll(UNKNOWN, '');
  const words = wordsIn(known, dialect);
  const labels = words.filter(({ name, inner }) => SPRING_LABELS.includes(name) && !inner.length);
  const layout = withEdited(known, labels, () => '');
  if (!draft.accepts({ layout, dialect }, line, 'the layout')) return undefined;
  for (const { name } of labels)
    draft.note(line, `%${name} has a value only in Spring Boot, and is left out`);
  if (words.some(({ name }) => name === 'clr'))
    draft.note(
      line,
      '%clr always writes colours here; Spring Boot by default writes them only to a terminal',
    );
  if (compileLayout(layout, dialect).usesMask)
    draft.note(line, "%mask now applies this policy's rules, not those of its Java class");
  return layout;
}

const masks = ({ pattern, hasRules }: FoundLayout): number =>
  2 * Number(hasRules) + Number(pattern.includes('%replace'));

/** The first layout that can be the policy's, with those that mask first. The others are noted. */
function choose(
  layouts: readonly FoundLayout[],
  dialect: Dialect,
  draft: Draft,
  isJson: boolean,
): { pattern: string; layout: string } | undefined {
  let chosen: ReturnType<typeof choose>;
  for (const found of layouts.filter(({ rendersLine }) => rendersLine).sort((a, b) => masks(b) - masks(a))) {
    const { pattern, line } = found;
    if (pattern === chosen?.pattern) continue;
    if (chosen) draft.skip(line, 'this layout', 'a policy has one; use patternLayout() on a transport');
    else if (isJson && !masks(found))
      draft.skip(line, 'this layout', 'the rules are for JSON; use mask.json()');
    else {
      const layout = asLayout(found, dialect, draft);
      if (layout !== undefined) chosen = { pattern, layout };
    }
  }
  return chosen;
}

const holds = (layout: string, dialect: Dialect, { regex, replacement }: TextRule): boolean =>
  rulesIn(layout, dialect).some(({ rule }) => rule.regex === regex && rule.replacement === replacement);

/** Gives the layouts of which a rule was carried over. */
export function addLayouts<Found extends FoundLayout>(
  layouts: readonly Found[],
  dialect: Dialect,
  draft: Draft,
  isJson = false,
): Found[] {
  const chosen = choose(layouts, dialect, draft, isJson);
  const isChosen = ({ pattern }: FoundLayout): boolean => pattern === chosen?.pattern;
  let layout = chosen?.layout;
  const carried: Found[] = [];
  for (const found of [...layouts.filter(isChosen), ...layouts.filter((one) => !isChosen(one))]) {
    const { pattern, line } = found;
    const rules = rulesIn(pattern, dialect);
    if (rules.length < (pattern.match(/%[-.\d]*replace[({]/g)?.length ?? 0))
      draft.skip(line, 'a %replace', 'its regex cannot be read; check its brackets and quotes');
    for (const one of rules) {
      const key = addRule(one, line, !!layout && holds(layout, dialect, one.rule), draft);
      if (key) carried.push(found);
      if (key !== 'replace') continue;
      draft.note(
        undefined,
        'mask.json(), scrub and test have no layout, so there a %replace also sees dates and labels',
      );
      // As a plain `replace` rule, it would run over the layout's date and labels too.
      if (layout === undefined || holds(layout, dialect, one.rule)) continue;
      const wrapped = withReplace(layout, dialect, one.rule);
      if (!holds(wrapped, dialect, one.rule)) continue;
      layout = wrapped;
      draft.note(line, `%replace of ${one.rule.regex} now applies in the policy's layout too`);
    }
  }
  if (layout !== undefined) draft.set({ layout, ...(dialect === 'log4j2' && { dialect }) });
  return carried;
}
