// Many tests make the mask fail on purpose, and it then emits a MaskWarning. Those still reach a test's own listener, but
// are not printed. Any other warning is.
const printers = process.listeners('warning');
process.removeAllListeners('warning');
process.on('warning', (warning) => {
  if (warning.name !== 'MaskWarning') for (const print of printers) print(warning);
});
