// Prints the tables of docs/speed.md. `--calls` prints only those of log calls, and `--memory` only checks the memory.
// `--large` adds the table that writes a file of 1 GB.
const { execFileSync } = require('node:child_process');
const { cpus } = require('node:os');
const { parseArgs } = require('node:util');
const { printLogCalls } = require('./log-calls');
const { print, printHead } = require('./measure');
const { checkMemory } = require('./memory');
const { TABLES } = require('./rows');

const flag = { type: 'boolean' };
const { values: options } = parseArgs({
  options: { calls: flag, memory: flag, large: flag, table: { type: 'string' }, row: { type: 'string' } },
});

function printTables() {
  printLogCalls();
  TABLES.forEach(({ head, rows, isLarge, isLogCall }, index) => {
    if ((isLarge && !options.large) || (options.calls && !isLogCall)) return;
    printHead(head);
    // Each in a process of its own, so that one row's work does not shape the next one's compiled code.
    for (const at of rows.keys())
      execFileSync(process.execPath, [__filename, '--table', index, '--row', at], { stdio: 'inherit' });
  });
}

if (options.row) TABLES[options.table].rows[options.row]().then(print);
else {
  console.log(`Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}`);
  if (!options.memory) printTables();
  if (!options.calls) checkMemory();
}
