#!/usr/bin/env node
import { run } from './program';

// A reader that has had enough, as `head` does, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') process.stderr.write(`winston-mask: cannot write the output (${error.code})\n`);
  process.exit(error.code === 'EPIPE' ? (process.exitCode ?? 0) : 2);
});

void run(process.argv).then((code) => (process.exitCode = code));
