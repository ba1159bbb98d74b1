// One log call: masks the fields and the line, so that what is hidden in either is hidden in both.
import { LEVEL, MESSAGE, SPLAT } from 'triple-beam';
import { type Bag, adopt, blank, define, isError, put } from '../data/copies';
import { Findings } from '../data/findings';
import type { Engine } from '../masker/engine';
import { stringify } from '../support/json';
import type { Call } from '../text/call';
import type { Echo } from '../text/echo';
import { EntryWalk, NO_KEYS, suspectKeys } from './entry-walk';
import { DROPPED_NEWLINE, type Info, withoutFinalNewline } from './info';
import { interpolated } from './interpolation';
import { type Watcher, watchedEntry } from './watched-line';

/** Only ever read. */
const NOTHING_FOUND = new Findings();

const isJsonObject = (line: string): boolean => /^\{\s*"/.test(line) && line.trimEnd().endsWith('}');

/** A copy of an entry that is an instance, such as an Error, which later formats have to recognise. */
function copyOf(info: Info): Info {
  const copy = blank(info);
  for (const key of Reflect.ownKeys(info)) {
    // An array's length and a Buffer's bytes cannot be defined anew.
    if (Object.hasOwn(copy, key)) copy[key] = info[key];
    else if (key !== MESSAGE)
      define(copy, key, info[key], Object.prototype.propertyIsEnumerable.call(info, key));
  }
  adopt(copy, info, (_key, value) => value);
  return copy;
}

export class EntryMasking implements Watcher {
  constructor(
    private readonly engine: Engine,
    private readonly call: Call,
  ) {}

  /** `endsLine`: the line had a final `%n`, which the rules have to see. */
  mask(info: Info, given: unknown, endsLine: boolean): Info {
    const { scope, spansMembers } = this.engine.policy;
    // errors() copies an Error, and with that would shake off the watch on its line.
    if (scope === 'line' && (given !== undefined || !isError(info))) {
      return this.finish(info, info, this.maskLine(given, info, endsLine, undefined, undefined)[0], endsLine);
    }
    const suspects = suspectKeys(info, this.engine.policy);
    if (suspects === NO_KEYS && !spansMembers) {
      const [line, rest] = this.maskLine(given, info, endsLine, undefined, NOTHING_FOUND);
      return this.finish(info, rest ? this.walkAgain(info, rest.echo!, rest) : info, line, endsLine);
    }
    const findings = new Findings();
    const walk = new EntryWalk(this.engine.policy.leaves, this.call, 'logs', findings);
    let masked = walk.entry(info, this.engine.policy.paths, suspects);
    const { inArguments } = walk;
    if (inArguments && !inArguments.isEmpty) masked = this.walkAgain(masked, inArguments.toEcho(), findings);
    masked = this.withArguments(info, masked);

    const [line, rest] = this.maskRendered(given, info, masked, endsLine, findings, inArguments);
    const across =
      spansMembers && !(typeof given === 'string' && isJsonObject(given))
        ? this.engine.acrossMembers(info, this.call, findings)
        : undefined;
    for (const unseen of [rest, across]) if (unseen) masked = this.walkAgain(masked, unseen.echo!, findings);
    return this.finish(info, masked, line, endsLine);
  }

  maskLater(given: unknown, entry: Info): unknown {
    const { scope, leaves, paths } = this.engine.policy;
    const endsLine = typeof given === 'string' && entry[DROPPED_NEWLINE] === given.length;
    if (scope === 'line')
      return this.noteEnd(entry, this.maskLine(given, entry, endsLine, undefined, undefined)[0], endsLine);
    this.call.again = true;
    const [line, rest] = this.maskLine(given, entry, endsLine, undefined, NOTHING_FOUND);
    // The line held more than the fields did when they were masked, so a format in between may have added to them.
    if (line !== given) {
      const masked = new EntryWalk(leaves, this.call, 'logs', rest).entry(entry, paths);
      for (const key of masked === entry ? [] : Object.keys(entry))
        if (!Object.hasOwn(masked, key)) delete entry[key];
      for (const key of Object.keys(masked)) put(entry as Bag, key, masked[key]);
      if (SPLAT in masked) entry[SPLAT] = masked[SPLAT];
    }
    return this.noteEnd(entry, line, endsLine);
  }

  private finish(info: Info, masked: Info, line: unknown, endsLine: boolean): Info {
    const entry = watchedEntry(info, masked, line, this, copyOf);
    this.noteEnd(entry, line, endsLine);
    return entry;
  }

  private noteEnd(entry: Info, line: unknown, endsLine: boolean): unknown {
    if (endsLine) entry[DROPPED_NEWLINE] = (line as string).length;
    return line;
  }

  private walkAgain(masked: Info, echo: Echo, findings: Findings): Info {
    findings.echo = echo;
    const walk = new EntryWalk(this.engine.policy.leaves, this.call, 'logs', findings);
    return this.call.asAgain(() => walk.entry(masked, undefined));
  }

  private withArguments(info: Info, masked: Info): Info {
    const filled = interpolated(info, masked, (text) =>
      this.call.asAgain(() => this.engine.text(text, this.call, {})),
    );
    return filled
      ? Object.assign(masked === info ? copyOf(info) : masked, {
          message: filled.message,
          [SPLAT]: filled.splat,
        })
      : masked;
  }

  /** Masks a line that was rendered from the fields before they were masked. */
  private maskRendered(
    given: unknown,
    info: Info,
    masked: Info,
    endsLine: boolean,
    findings: Findings,
    inArguments: Findings | undefined,
  ): [unknown, Findings | undefined] {
    const hasEchoed = inArguments !== undefined && !inArguments.isEmpty;
    if (given === undefined || (findings.isEmpty && !findings.hasMarks && !hasEchoed))
      return this.maskLine(given, info, endsLine, undefined, findings);
    const echo = (): Echo => findings.toEcho(false, inArguments?.toEcho());
    if (typeof given !== 'string' || !isJsonObject(given))
      return this.maskLine(given, info, endsLine, echo(), findings);

    // JSON is masked by its structure. That cannot know of classes, nor of fields that the format moved or renamed.
    if (!findings.hasMarks && !hasEchoed) {
      const result = this.maskLine(given, info, endsLine, undefined, findings);
      if (!findings.hasNamed || !findings.toEcho().find(result[0] as string)) return result;
    }
    if (given !== stringify(info)) return this.maskLine(given, info, endsLine, echo(), findings);
    return this.call.asAgain(() => this.maskLine(stringify(masked), info, endsLine, undefined, findings));
  }

  private maskLine(
    given: unknown,
    info: Info,
    endsLine: boolean,
    echo: Echo | undefined,
    findings: Findings | undefined,
  ): [unknown, Findings | undefined] {
    if (given === undefined) return [given, undefined];
    const { engine, call } = this;
    const text = typeof given === 'string' ? given : this.printed(given);
    const whole = endsLine ? `${text}\n` : text;
    const scope = { paths: engine.policy.paths, isEntry: true, echo };
    const level = (): string => `${String(info[LEVEL] ?? info.level)}: `;
    const [line, rest] = findings
      ? engine.lineAndRest(whole, call, scope, findings, level)
      : [engine.text(whole, call, scope, level), undefined];
    return line === whole ? [given, undefined] : [endsLine ? withoutFinalNewline(line) : line, rest];
  }

  /** printf() may return anything, and transports print it in a template. */
  private printed(given: unknown): string {
    try {
      return String(given);
    } catch {
      return '';
    }
  }
}
