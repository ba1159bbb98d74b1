// The commands and their arguments. Each command's code is loaded when it runs.
import { resolve } from 'node:path';
import { Command, CommanderError } from 'commander';
import { ConfigError } from '../errors';
import { type ExitCode, type Options, UsageError, warn } from './terminal';

interface CommandLine {
  readonly usage: string;
  readonly summary: string;
  readonly options?: Readonly<Record<string, string>>;
}

const OUTPUT = { '-o, --output <file>': 'write here, not to standard output' };

const COMMANDS: readonly CommandLine[] = [
  { usage: 'init', summary: 'write a starter policy and a fixture pair' },
  {
    usage: 'test [folder]',
    summary: 'run the fixture pairs in a folder, by default "fixtures"',
    options: { '-u, --update': 'write the masked twins' },
  },
  { usage: 'check [policy]', summary: 'find mistakes and slow regexes in the policy' },
  { usage: 'scan [files...]', summary: 'list what the policy would still leak' },
  { usage: 'explain <line>', summary: 'show which rule hides what; - reads the line from standard input' },
  {
    usage: 'scrub [files...]',
    summary: 'mask existing logs',
    options: { ...OUTPUT, '-i, --in-place': 'replace each file, atomically' },
  },
  {
    usage: 'import <file>',
    summary: 'print a policy made from logback.xml, log4j2.xml or logback-desensitize.yml',
  },
  {
    usage: 'reveal [files...]',
    summary: 'turn the tokens in a log back into their values',
    options: {
      ...OUTPUT,
      '-k, --key-env <name>': "the variable that holds the key; by default the policy's",
    },
  },
];

interface CommandModule {
  run(options: Options, argument: unknown): ExitCode | Promise<ExitCode>;
}

async function preload(modules: readonly string[]): Promise<void> {
  const { pathToFileURL } = await import('node:url');
  for (const name of modules) {
    await import(pathToFileURL(resolve(name)).href).catch((error: Error) => {
      throw new UsageError(`cannot load ${name}: ${error.message}`);
    });
  }
}

function createProgram(finish: (code: ExitCode) => void): Command {
  const program = new Command('winston-mask')
    .description('Write, prove and apply the rules that keep secrets out of logs.')
    .version((require('../../package.json') as { version: string }).version)
    .option('-c, --config <file>', 'the policy; by default masking.json if present, else the default rules')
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
    .addHelpText('after', '\nExit codes: 0 fine, 1 findings or failed fixtures, 2 bad usage or input.')
    .exitOverride();
  for (const { usage, summary, options = {} } of COMMANDS) {
    const command = program.command(usage).description(summary);
    for (const [flags, text] of Object.entries(options)) command.option(flags, text);
    command.action(async () => {
      const given = command.optsWithGlobals<Options>();
      if (given.require) await preload(given.require);
      const { run } = require(`./commands/${command.name()}`) as CommandModule;
      finish(await run(given, command.processedArgs[0]));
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
    const isExpected =
      error instanceof ConfigError || error instanceof UsageError || 'syscall' in Object(error);
    warn(isExpected ? (error as Error).message : String((error as Error).stack));
    return 2;
  }
}
