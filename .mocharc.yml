require: tsx/cjs
spec: spec/**/*.spec.ts
reporter: dot
timeout: 60000
forbid-only: true
fail-zero: true
