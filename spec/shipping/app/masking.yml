fields:
  - name: user
    mask: { token: { keyEnv: LOG_KEYS } }
