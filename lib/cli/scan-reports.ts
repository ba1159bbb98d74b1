// What `scan` prints. Findings are written as they come: a large log may have more than memory holds.
import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Leftover } from './leftovers';
import { type Options, VERSION, colour, count, print } from './terminal';

export interface Finding extends Leftover {
  readonly file: string;
}

/** Of one kind in one file, a person reads no more than this. */
const MOST_ALIKE = 10;

export class Tally {
  total = 0;
  readonly byRule = new Map<string, number>();
  readonly byFile = new Map<string, number>();
  private readonly alike = new Map<string, number>();

  /** Gives the number of the finding among those of its kind in its file. */
  add(file: string, kind: string): number {
    const raise = (counts: Map<string, number>, key: string): number =>
      counts.set(key, (counts.get(key) ?? 0) + 1).get(key)!;
    this.total++;
    raise(this.byRule, kind);
    raise(this.byFile, file);
    return raise(this.alike, `${file}\0${kind}`);
  }
}

interface Report {
  add(finding: Finding, alike: number): void;
  /** `isComplete` says whether every log could be read. */
  end(tally: Tally, isComplete: boolean): void;
}

function advised({ message, fix = {} }: Leftover, mark: (text: string) => string = String): string {
  return (
    mark(message) +
    Object.entries(fix)
      .map(([key, value]) => `; add "${key}": ${JSON.stringify(value)}`)
      .join('')
  );
}

function table(title: string, counts: ReadonlyMap<string, number>): string {
  const rows = [...counts].sort((a, b) => b[1] - a[1]);
  return [
    `${title}:`,
    ...rows.map(([name, number]) => `  ${String(number).padStart(String(rows[0][1]).length)}  ${name}`),
  ].join('\n');
}

function forPeople(showsAll: boolean): Report {
  let unshown = 0;
  return {
    add(finding, alike) {
      if (alike > MOST_ALIKE && !showsAll) return void unshown++;
      const place = [finding.file, finding.line, finding.column].filter(Boolean).join(':');
      print(`${colour.bold(place)}: ${advised(finding, colour.red)}`);
    },
    end({ total, byRule, byFile }, isComplete) {
      if (!total)
        return print(
          isComplete
            ? colour.green('The default rules find nothing that the policy leaves.')
            : 'Not every log could be read.',
        );
      if (unshown) print(`… and ${unshown} more like these; --all lists them`);
      print(`\n${table('By rule', byRule)}\n${table('By file', byFile)}\n\n${count(total, 'finding')}`);
    },
  };
}

/** A JSON document around a list that is written item by item. */
function streamed(
  head: string,
  itemOf: (finding: Finding) => object,
  tail: (tally: Tally, isComplete: boolean) => string,
): Report {
  let separator = '';
  process.stdout.write(`${head}[`);
  return {
    add(finding) {
      process.stdout.write(`${separator}\n  ${JSON.stringify(itemOf(finding))}`);
      separator = ',';
    },
    end: (tally, isComplete) => print(`\n], ${tail(tally, isComplete)}`),
  };
}

const asJson = (): Report =>
  streamed(
    '{"findings": ',
    (finding) => finding,
    ({ total, byRule, byFile }) =>
      JSON.stringify({ total, byRule: Object.fromEntries(byRule), byFile: Object.fromEntries(byFile) }).slice(
        1,
      ),
  );

const uriOf = (file: string): string =>
  isAbsolute(file) ? pathToFileURL(file).href : file.split(/[/\\]/).map(encodeURIComponent).join('/');

const asSarif = (): Report =>
  streamed(
    '{"$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0", "runs": [{"columnKind": "utf16CodeUnits", "results": ',
    (finding) => ({
      ruleId: finding.kind,
      level: 'error',
      message: { text: advised(finding) },
      locations: [
        {
          physicalLocation: {
            artifactLocation: { uri: uriOf(finding.file) },
            region: { startLine: finding.line, startColumn: finding.column },
          },
        },
      ],
    }),
    ({ byRule }, isComplete) => {
      const rules = [...byRule.keys()].map((id) => ({ id, shortDescription: { text: `In a log: ${id}` } }));
      const run = {
        tool: { driver: { name: 'winston-mask', version: VERSION, rules } },
        invocations: [{ executionSuccessful: isComplete }],
      };
      return `${JSON.stringify(run).slice(1)}]}`;
    },
  );

export const reportFor = ({ json, sarif, all = false }: Options): Report =>
  sarif ? asSarif() : json ? asJson() : forPeople(all);
