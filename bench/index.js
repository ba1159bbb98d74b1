// Prints the tables of docs/speed.md. `--large` adds the one that writes a file of 1 GB.
const { execFileSync } = require('node:child_process');
const { cpus } = require('node:os');
const { printLogCalls } = require('./log-calls');
const { TABLES } = require('./rows');

const print = (cells) => console.log(`| ${cells.join(' | ')} |`);
function printHead(cells) {
  console.log();
  print(cells);
  print(cells.map(() => '---'));
}
const [option, table, row] = process.argv.slice(2);

if (option === '--row') TABLES[table].rows[row]().then(print);
else {
  console.log(`Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}`);
  printLogCalls(printHead, print);
  TABLES.forEach(({ head, rows, isLarge }, index) => {
    if (isLarge && option !== '--large') return;
    printHead(head);
    // Each in a process of its own, so that one row's work does not shape the next one's compiled code.
    for (const at of rows.keys())
      execFileSync(process.execPath, [__filename, '--row', index, at], { stdio: 'inherit' });
  });
}
