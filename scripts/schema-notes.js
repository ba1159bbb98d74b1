// What schema.json tells an editor besides the comments in lib/. It stands here so that no application loads it.

/** For each list of choices, what each word means. */
const CHOICES = [
  {
    defaults:
      'The rules of a policy that has none of its own: "secrets", "pci", and e-mail addresses, phone numbers and identity numbers by their shape.',
    secrets: 'Passwords, tokens, API keys, cookies and private keys, by their name or shape.',
    pci: 'Card numbers, CVVs, PINs, track data and IBANs.',
    personal:
      'Fields for names, birth dates and addresses, and e-mail addresses, phone numbers, identity numbers and IP addresses.',
    environment: 'The values of secret environment variables, wherever they turn up.',
  },
  {
    email: 'E-mail addresses, also international and URL-encoded ones.',
    urlCredentials: 'A password, token or signature in a URL.',
    creditCard:
      'Card numbers that pass the Luhn check, and have a known issuer or stand by a word such as "card".',
    ssn: 'US Social Security numbers. Nine bare digits count only after a word such as "ssn".',
    chinaId: 'Chinese identity numbers with a valid date and check digit.',
    nationalId:
      'Identity, tax, insurance, passport and licence numbers that stand by their local name, such as "CPF".',
    phone:
      'International, North American and Chinese mobile numbers, and local numbers by a word such as "phone".',
    iban: 'Bank account numbers in IBAN form, with a valid checksum.',
    ipv4: 'IPv4 addresses. This detector is not among the defaults.',
    ipv6: 'IPv6 addresses. This detector is not among the defaults.',
    jwt: 'JSON Web Tokens, also when cut short.',
    bearer: 'The credentials after "Bearer" or "Basic".',
    privateKey: 'The body of a PEM private key.',
    apiKey: 'Tokens of known vendors, and long random values after a word such as "key".',
    passwordHash: 'bcrypt, Argon2, scrypt, PBKDF2, SCRAM and Unix crypt hashes.',
  },
  {
    stars: 'A star for each character: secret becomes ******.',
    phone: '13812345678 becomes 138****5678.',
    email: 'alice@example.com becomes a****@example.com.',
    idCard: '11010519491231002X becomes 110105********002X.',
    bankCard: '4111111111111111 becomes 411111******1111.',
    name: 'Keeps the first character: Alice becomes A****.',
    address: '北京市朝阳区某某路 becomes 北京市朝阳区***.',
    remove: 'Drops the key and its value. In running text, drops only the value.',
    null: 'Writes null.',
    typed: 'Writes 0 for a number, **** for a string, and null for anything else.',
    none: 'Leaves the value as it is. Rules still apply inside an object.',
  },
  {
    logback: "Reads the layout as a pattern of Logback's PatternLayout.",
    log4j2: "Reads the layout as a pattern of Log4j2's PatternLayout.",
  },
  {
    first: 'The first pattern to match consumes its text, as in Logback.',
    all: 'Each pattern also runs alone, and what any of them finds is hidden.',
  },
  {
    all: "Masks the line and the entry's fields.",
    line: 'Masks only the final line, as in Logback. Secrets leak through a transport that sends fields or has its own format.',
  },
];

/** By `owner.key`. The owner is the key that holds the object, or `policy`. */
const DEFAULTS = {
  'policy.caseSensitive': false,
  'policy.dialect': 'logback',
  'policy.overlap': 'first',
  'policy.scope': 'all',
  'policy.enabled': true,
  'limits.timeoutMs': 250,
  'limits.lineLength': 16777216,
  'limits.depth': 100,
  'mask.char': '*',
  'mask.keepStart': 0,
  'mask.keepEnd': 0,
  'hash.length': 16,
};

/** By `owner.key`, as the defaults are. Editors offer each example as a completion. */
const EXAMPLES = {
  'policy.$schema': ['./node_modules/winston-mask/schema.json'],
  'policy.extends': [['defaults'], ['defaults', 'personal', 'environment']],
  'policy.patterns': [['voucher (\\w+)'], [{ name: 'order', regex: '\\bORD-(\\d+)', mask: { keepEnd: 2 } }]],
  'policy.replace': [[{ regex: '(?<=age=)\\d+', replacement: '?' }]],
  'policy.fields': [['salary', '*secret'], [{ name: ['phone', 'mobile'], mask: 'phone' }]],
  'policy.paths': [['cards[*].number'], [{ path: '/owner/name', mask: 'remove' }]],
  'policy.detect': [['ipv4', 'ipv6'], [{ type: 'email', mask: 'email' }]],
  'policy.values': [[{ env: 'PARTNER_*' }]],
  'policy.only': [['user.id', 'status']],
  'policy.mask': [{ text: '[REDACTED]' }],
  'policy.allow': [['support@example.com']],
  'policy.layout': ['%d %-5p %m%n'],
  'policy.limits': [{ timeoutMs: 100 }],
  'policy.levels': [{ debug: { detect: ['ipv4'] } }],
  'policy.env': [{ production: { detect: ['ipv4', 'ipv6'] } }],
  'patterns.regex': ['\\bORD-(\\d+)'],
  'patterns.mask': [{ keepEnd: 4 }],
  'replace.regex': ['(?<=age=)\\d+'],
  'replace.replacement': ['?'],
  'fields.name': ['*secret', ['phone', 'mobile']],
  'fields.regex': ['^x-'],
  'fields.mask': [{ keepEnd: 4 }, { hash: { keyEnv: 'LOG_KEY' } }],
  'paths.path': ['/owner/name', 'cards[*].number'],
  'detect.regex': ['\\bEMP-(\\d{5})\\b'],
  'values.env': ['MAPS_KEY', 'PARTNER_*'],
  'mask.char': ['#'],
  'mask.text': ['[REDACTED]'],
  'mask.position': ['4,7', '@>(2,4)'],
  'mask.if': ['email', '^\\d+$'],
  'mask.hash': [{ keyEnv: 'LOG_KEY' }],
  'mask.token': [{ keyEnv: 'LOG_KEYS' }],
};

const POLICY_EXAMPLES = [{ extends: ['defaults'], patterns: ['\\bORD-(\\d+)'], fields: ['salary'] }];

module.exports = { CHOICES, DEFAULTS, EXAMPLES, POLICY_EXAMPLES };
