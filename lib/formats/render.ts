import { LEVEL, MESSAGE, SPLAT } from 'triple-beam';
import { Findings } from '../data/findings';
import type { Engine } from '../masker/engine';
import type { Layout } from '../layout/event';
import type { Call } from '../text/call';
import { EntryWalk } from './entry-walk';
import { DROPPED_NEWLINE, type Info, withoutFinalNewline } from './info';

/** `%mask` hides what the policy finds in its part of the line, and the values that it hides in the fields. */
function partMasker(info: Info, engine: Engine, call: Call): (text: string) => string {
  const { enabled, scope, leaves, paths } = engine.policy;
  if (!enabled) return (text) => text;
  const findings = new Findings();
  const walk = new EntryWalk(leaves, call, 'logs', findings);
  if (scope === 'all') walk.entry(info, paths);
  const echo = findings.toEcho(false, walk.inArguments?.toEcho());
  return (text) => {
    const masked = engine.text(text, call, { paths, echo: echo.isEmpty ? undefined : echo });
    call.again = true;
    return masked;
  };
}

/** The line with its final newline. What cannot be rendered is withheld. */
export function renderLine(layout: Layout, info: Info, engine: Engine, call: Call): string {
  const level = String(info[LEVEL] ?? info.level);
  const mask = layout.usesMask ? partMasker(info, engine, call) : undefined;
  try {
    return layout.render({ info, level, splat: info[SPLAT], call, mask });
  } catch (thrown) {
    return `${level}: ${call.withhold(thrown, 'unreadable', 'the layout')}`;
  }
}

export function writeLine(info: Info, line: string): Info {
  const kept = withoutFinalNewline(line);
  if (kept !== line || DROPPED_NEWLINE in info)
    info[DROPPED_NEWLINE] = kept === line ? undefined : kept.length;
  info[MESSAGE] = kept;
  return info;
}
