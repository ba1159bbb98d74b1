// The commands and their arguments. Each command's code is loaded when it runs.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Command, CommanderError } from 'commander';
import { isScript } from '../config/sources';
import { ConfigError } from '../errors';
import { type ExitCode, type Options, UsageError, VERSION, plainWords, warn } from './terminal';

interface CommandLine {
  readonly usage: string;
  load(): Promise<CommandModule>;
  readonly summary: string;
  readonly examples: readonly string[];
  readonly options?: Readonly<Record<string, string>>;
}

const OUTPUT = { '-o, --output <path>': 'write to this file or folder, not to standard output' };
const FORMAT = {
  '-f, --format <log|csv>': 'how to read the input; by default its name or first line decides',
};

const COMMANDS: readonly CommandLine[] = [
  {
    usage: 'init',
    load: () => import('./commands/init'),
    summary: 'write a starter policy and a fixture pair',
    examples: ['init'],
  },
  {
    usage: 'test [path]',
    load: () => import('./commands/test'),
    summary: 'run one fixture pair, or those in a folder, by default "fixtures"',
    options: {
      '-u, --update': 'write the masked twins',
      '--strict': 'also fail for a rule of yours that no fixture exercises',
    },
    examples: ['test', 'test fixtures/login.log --update'],
  },
  {
    usage: 'check [policy]',
    load: () => import('./commands/check'),
    summary: 'find mistakes and slow regexes in the policy',
    examples: ['check masking.yml'],
  },
  {
    usage: 'scan [paths...]',
    load: () => import('./commands/scan'),
    summary: 'list what the policy would still leak in files, folders or globs',
    options: {
      ...FORMAT,
      '-a, --all': 'list every finding, however many are alike',
      '--sarif': 'report as SARIF, for code scanning',
    },
    examples: ['scan logs', "scan --sarif 'logs/**/*.gz' > scan.sarif"],
  },
  {
    usage: 'explain <line>',
    load: () => import('./commands/explain'),
    summary: 'show which rule hides what; - reads the line from standard input',
    examples: ["explain 'login password=hunter2'"],
  },
  {
    usage: 'scrub [paths...]',
    load: () => import('./commands/scrub'),
    summary: 'mask existing logs in files, folders or globs',
    options: { ...OUTPUT, ...FORMAT, '-i, --in-place': 'replace each file, if all of it can be masked' },
    examples: ['scrub app.log -o clean.log', 'scrub logs -o clean/', 'scrub --in-place export.csv'],
  },
  {
    usage: 'import <file>',
    load: () => import('./commands/import'),
    summary: 'make a policy from a configuration of Logback, Log4j2 or Spring Boot',
    options: { '-o, --output <file>': 'write this new file, not to standard output' },
    examples: ['import logback.xml -o masking.json'],
  },
  {
    usage: 'reveal [paths...]',
    load: () => import('./commands/reveal'),
    summary: 'turn the tokens in a log back into their values',
    options: {
      ...OUTPUT,
      '-k, --key-env <name>': "the variable that holds the key; by default the policy's",
    },
    examples: ['reveal app.log --key-env LOG_KEYS'],
  },
];

const listed = (examples: readonly string[]): string =>
  `\nExamples:\n${examples.map((example) => `  winston-mask ${example}`).join('\n')}`;

interface CommandModule {
  run(options: Options, argument: unknown): ExitCode | Promise<ExitCode>;
}

async function preload(modules: readonly string[]): Promise<void> {
  for (const name of modules) {
    await import(pathToFileURL(resolve(name)).href).catch((error: Error) => {
      throw new UsageError(`cannot load ${name}: ${error.message}`);
    });
  }
}

async function runWithPolicy({ run }: CommandModule, options: Options, argument: unknown): Promise<ExitCode> {
  const { config } = options;
  if (config === undefined || !isScript(config)) return run(options, argument);
  const { importPolicy, inModule } = await import('./policy-module');
  const exported = await importPolicy(config);
  try {
    return await run({ ...options, exported }, argument);
  } catch (error) {
    // An error with no path is not about the policy, as when --key-env names no key.
    throw error instanceof ConfigError && error.details.path?.length ? inModule(config, error) : error;
  }
}

function createProgram(finish: (code: ExitCode) => void): Command {
  const program = new Command('winston-mask')
    .description('Write, prove and apply the rules that keep secrets out of logs.')
    .version(VERSION)
    .option(
      '-c, --config <file>',
      'the policy, as JSON, YAML or a module; by default masking.json, .jsonc, .yml or .yaml if present, else the default rules',
    )
    .option('--json', 'report as JSON')
    .option(
      '-r, --require <file>',
      'first load a module that registers masks or detectors',
      (file, all: string[] = []) => [...all, file],
    )
    .configureHelp({ showGlobalOptions: true })
    // An argument in the wrong place may be a log line.
    .configureOutput({
      outputError: (text, write) => write(text.replace(/'[^]*[^\w\s'-][^]*'|'.{25,}'/, '(not shown)')),
    })
    .addHelpText('after', listed(COMMANDS.map(({ examples }) => examples[0])))
    .addHelpText(
      'after',
      '\nExit codes: 0 fine, 1 findings, failed fixtures or withheld lines, 2 bad usage or input.',
    )
    .exitOverride();
  for (const { usage, load, summary, options = {}, examples } of COMMANDS) {
    const command = program.command(usage).description(summary).addHelpText('after', listed(examples));
    for (const [flags, text] of Object.entries(options)) command.option(flags, text);
    command.action(async () => {
      const given = command.optsWithGlobals<Options>();
      if (![undefined, 'log', 'csv'].includes(given.format))
        throw new UsageError('--format is log or csv; csv covers any separator');
      if (given.require) await preload(given.require);
      finish(await runWithPolicy(await load(), given, command.processedArgs[0]));
    });
  }
  return program;
}

export async function run(argv: readonly string[]): Promise<ExitCode> {
  let code: ExitCode = 0;
  try {
    await createProgram((result) => (code = result)).parseAsync(argv);
    return code;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode ? 2 : 0;
    const failure = error as NodeJS.ErrnoException;
    if (failure instanceof ConfigError || error instanceof UsageError) warn(failure.message);
    else if (failure?.syscall) warn([failure.path, plainWords(failure)].filter(Boolean).join(': '));
    else warn(String(failure?.stack));
    return 2;
  }
}
