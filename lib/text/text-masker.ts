// Masks one text: takes out its colour codes, then finds, merges and writes the spans of each stage.
import { MaskError } from '../errors';
import { groupBy } from '../support/group';
import { endOf } from '../support/matching';
import { Call, type Limits, type Searched } from './call';
import { Colours } from './colours';
import { findSpans } from './find';
import { type SearchOptions, type SpanFinder, type TextRules } from './finders';
import { type HiddenText, collectingIn } from './hidden';
import { zeroTypedNumbers } from './json/typed-numbers';
import type { KnownValues } from './known/known-values';
import type { PathState } from './path-state';
import type { Span } from './span';
import { editsWithin, merge, resolve, withQuotes, write } from './writer';

export interface TextOptions extends SearchOptions {
  /** The length of the line's terminator, which the rules read but never change. */
  readonly keepEnd?: number;
  /** The `replace` rules to leave out. */
  readonly skips?: ReadonlySet<TextRules['regexes']>;
  /** Called for each stage that changes the text, with the text before that stage (without colours) and the edits. */
  readonly onEdits?: (text: string, edits: readonly Span[]) => void;
}

/**
 * V8 keeps the subject of its last regex match alive. After a longer text, a match on `''` releases it.
 * That match goes through `endOf`, since Rollup drops a bare `test()` whose result is unused.
 */
const LARGE_TEXT = 1 << 14;
const SHORT_TEXT = 24;

function beforeTerminator(text: string, spans: Span[], keepEnd: number): Span[] {
  const terminator = text.slice(-keepEnd);
  const limit = text.length - keepEnd;
  for (const span of spans) {
    if (span.end <= limit) continue;
    if (span.text?.endsWith(terminator)) span.text = span.text.slice(0, -keepEnd);
    span.end = limit;
  }
  return spans.filter(({ start, end, text: replacement }) => start < end || (start === end && replacement));
}

/** Masks text: first all that the rules find in the original, then each `replace` rule in turn. */
export class TextMasker {
  constructor(private readonly stages: readonly TextRules[]) {}

  /** Whether any rule finds something in a short text. It runs no mask. */
  mayChange(text: string, limits: Limits, known: KnownValues | undefined): boolean {
    if (text.length > SHORT_TEXT || /[\x1b\\"]/.test(text)) return true;
    try {
      const call = new Call(limits, () => {}, {
        known,
        isForLogs: true,
        notesPaths: false,
        rules: this,
        policyMask: undefined,
      });
      return this.stages.some((rules) => findSpans(text, false, rules, {}, call)?.length);
    } catch {
      return true;
    }
  }

  /**
   * Searches inside a value, before that value's own mask runs. The `replace` rules run on the mask's result too, so
   * they are left out here if they would rewrite their own output, as `(\d+)` to `<$1>` would.
   */
  searchValue(
    text: string,
    hint: string,
    call: Call,
    paths?: PathState,
    endStage = this.stages.length,
  ): Searched {
    const found: HiddenText[] = [];
    const masked = this.mask(text, { hint, paths, onEdits: collectingIn(found) }, call, 0, endStage);
    if (endStage > 1 && masked !== text && this.replace(masked, call) !== masked)
      return this.searchValue(text, hint, call, paths, 1);
    return { masked, plain: found[0]?.text ?? text, edits: found[0]?.edits ?? [], stageCount: found.length };
  }

  /** Runs only the `replace` rules, which also rewrite what the masks of other rules give. */
  replace(text: string, call: Call): string {
    return this.stages.length > 1 ? this.mask(text, {}, call, 1) : text;
  }

  /** What the regexes of all the stages match in the text as it stands. */
  matches(text: string, call: Call): Span[] {
    return this.stages
      .flatMap(({ regexes }) => regexes?.find(text, call) ?? [])
      .sort((a, b) => a.start - b.start);
  }

  /** Leaves out the repeats that a `replace` rule will match by itself. Otherwise `12` would become `<<12>>`. */
  private leftByReplaceRules(repeats: SpanFinder, call: Call): SpanFinder {
    const find = (text: string): Span[] | undefined => {
      // Where a rule such as `^` only inserts text, there is nothing to hide again.
      const spans = repeats.find(text)?.filter(({ start, end }) => start < end);
      if (!spans?.some(({ rule }) => rule.kind === 'replace')) return spans;
      const matches = groupBy(this.matches(text, call), ({ rule }) => rule);
      return spans.filter(
        ({ rule, start, end }) =>
          rule.kind !== 'replace' || !editsWithin(matches.get(rule) ?? [], start, end).length,
      );
    };
    return { find };
  }

  /** Throws if the text cannot be masked. */
  mask(
    text: string,
    options: TextOptions,
    call: Call,
    firstStage = 0,
    endStage = this.stages.length,
  ): string {
    if (text.length > call.limits.lineLength) throw new MaskError('lineLength', 'limits.lineLength');
    const hasBackslash = text.includes('\\');
    const colours = Colours.of(text, hasBackslash);
    let current = colours ? colours.plain : text;
    // `options.scan` was made with the colour codes still in the text, so it does not apply.
    let firstOptions = colours ? { ...options, scan: undefined } : options;
    if (options.repeats && this.stages.length > 1)
      firstOptions = { ...firstOptions, repeats: this.leftByReplaceRules(options.repeats, call) };
    // Comparing the texts instead would make V8 flatten the concatenated output at once.
    let isEdited = false;
    for (let stage = firstStage; stage < endStage; stage++) {
      if (options.skips?.has(this.stages[stage].regexes)) continue;
      const isEscaped = isEdited ? current.includes('\\') : hasBackslash;
      const stageOptions: SearchOptions = stage
        ? { outputs: options.outputs, isEntry: options.isEntry }
        : firstOptions;
      let found = findSpans(current, isEscaped, this.stages[stage], stageOptions, call);
      if (found && !stage && call.policyMask) found = call.policyMask.aroundLabels(current, found);
      if (!found?.length) continue;
      zeroTypedNumbers(current, found, call);
      const spans = merge(
        current,
        options.keepEnd ? beforeTerminator(current, found, options.keepEnd) : found,
      );
      resolve(current, spans, call);
      options.onEdits?.(current, spans);
      const edits = withQuotes(current, spans);
      colours?.follow(edits);
      current = write(current, edits);
      isEdited = true;
    }
    if (text.length > LARGE_TEXT) endOf(/^/y, '', 0);
    return !isEdited ? text : colours ? colours.restore(current) : current;
  }
}
