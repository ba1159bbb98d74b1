const TAKES_A_PATH = /^(?:--(?:ignore|exclude|file|require|watch-files|f?grep)|-[rgf])$/;

/** The files and folders of spec/ that mocha's arguments ask for. */
exports.namedSpecs = (args) =>
  args.filter(
    (arg, at) => /^(?!-).*(?:\bspec[\\/]|\.spec\.ts$)/.test(arg) && !TAKES_A_PATH.test(args[at - 1] ?? ''),
  );
