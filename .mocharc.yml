require: [tsx/cjs, spec/support/expected-warnings.ts]
spec: spec/**/*.spec.ts
reporter: dot
timeout: 60000
forbid-only: true
fail-zero: true
