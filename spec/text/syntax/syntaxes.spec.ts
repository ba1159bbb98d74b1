// The samples are invented and model-labelled.
import { expect } from 'chai';
import { createMasker } from 'winston-mask';
import { hidesMarked, hidesMarkedData } from '../../support/marked';

const TEXTS = {
  'command lines': [
    'deploy --token ‹t0ps3› --verbose',
    'deploy --token "‹two words›" now',
    'deploy --token \\\n  ‹t0ps3› now',
    'deploy --token --verbose',
    'tool -password ‹hunter› up',
    'docker login -u ci -p ‹hunter› registry.example.com',
    'docker run -p 80:80 app',
    'mysql -u root -p‹hunter› shop',
    'mysql -u root -p shop',
    'sshpass -p ‹hunter› ssh -p 22 host',
    'redis-cli -h cache -a ‹hunter› ping',
    'curl -u app:‹hunter› https://example.com',
    "curl --user 'app:‹hun ter›' https://example.com",
    'curl -sSu app:‹hunter› https://example.com',
    'curl -uapp:‹hunter› --proxy-user=ann:‹hunter› https://example.com',
    'sort -u a:b; useradd --user=app:staff',
    'mysql -e "SELECT 1;" -uroot -p‹hunter›',
    'mysql -e "SELECT 1"; mkdir -pv a',
    'curl -u app https://example.com',
    'npm config set token ‹t0ps3› --global',
  ],
  SQL: [
    "ALTER ROLE app WITH ENCRYPTED PASSWORD '‹it''s›' VALID UNTIL 'infinity'",
    "CREATE USER 'a'@'%' IDENTIFIED WITH caching_sha2_password BY '‹hunter›';",
    'ALTER USER app IDENTIFIED BY ‹hunter›;',
    'the user is identified by name',
    "select 1 where token = DATE '‹1990-03-12›' or token between ‹1› and ‹2› and n > 3",
    "INSERT INTO users (id, `password`, note) VALUES (1, '‹a,b)›', 'x'), (f(2, 3), '‹c›', 'y')",
    'insert into "users" ("name", "token") values ("ann", "‹t0ps3›") returning "id"',
    "SELECT 1 FROM t WHERE token IN ('‹a›', '‹b›') AND name LIKE 'a%' AND password <> '‹c›'",
    "UPDATE t SET password = ‹crypt('hunter', gen_salt('bf'))› WHERE id = 1",
    'SELECT * FROM t WHERE token = $1 AND password = ? AND t.token = :token',
    'query: UPDATE t SET name = $2, password = $1 -- PARAMETERS: ["‹hunter›","ann"]',
    'Query: insert into t (name, token) values (?, ?) -- params: ["a, b", "‹t0ps3›"]',
    'Failed query: select 1 from t where name = $1 and token = $2\nparams: ann,‹t0ps3›',
    'Failed query: select 1 from t where name = $1 and token = $2\nparams: ‹Li, Ann,t0ps3›',
    'Executing (default): INSERT INTO "t" ("name","password") VALUES ($1,$2); "ann", "‹hunter›"',
    "execute: SELECT 1 FROM t WHERE id = $1 AND token = $2\nDETAIL:  parameters: $1 = '7', $2 = '‹t0ps3›'",
    "[SQL: INSERT INTO t (name, password) VALUES (?, ?)]\n[parameters: ('ann', '‹hunter›')]",
  ],
  YAML: [
    'db:\n  password: |\n    ‹one\n\n    two›\n  port: 5432',
    'password: >-\n  ‹one›\nport: 1',
    'token:\n- ‹a\n- b›\nport: 1',
    'db:\n  token:\n    ‹id: a\n    key: b›\n  port: 1',
    'db:\n  password: ‹two words› # why\n  port: 1',
    'db:\n  password:\n  port: 1',
    'no token:\n    at run (app.js:1:2)',
    'password: |',
    'password: ‹one two\n  three›\nport: 1',
    'password: ‹&shared hunter›',
  ],
  'multipart bodies': [
    '--b\r\nContent-Disposition: form-data; name="user"\r\n\r\nann\r\n--b\r\nContent-Disposition: form-data; name="password"\r\nContent-Type: text/plain\r\n\r\n‹two\r\nlines›\r\n--b--',
  ],
  'connection strings': [
    "Uid=app;Password=‹{a;b}}c 'd}›;Port=1",
    'Server=db;Password=‹two words›;User Id=app',
  ],
  'Python dumps': [
    "{'password': b'‹hunter›', 'n': 1}",
    'password="""‹a "b" c›""" n=1',
    "[(b'host', b'example.com'), (b'token', b'‹t0ps3›')]",
    "Login(password=‹SecretStr('hunter')›, n=1)",
    "if password == '‹hunter›':",
  ],
  'encoded text': [
    'q=%7B%22password%22%3A+%22‹a%20b›%22%2C%22n%22%3A1%7D&n=2',
    'next=%252Fa%253Ftoken%253D‹t0ps3›%2526n%253D1',
    '%E5%AF%86%E7%A0%81=‹hunter›&n=1',
    '{&quot;token&quot;:&quot;‹t0ps3›&quot;,&quot;n&quot;:1}',
    '&#60;password&#x3e;‹a&amp;b›&lt;/password&gt;',
    '/search?q=caf%C3%A9%20au%20lait&amp;n=1',
  ],
  'a name beside its value': [
    'env:\n- name: PORT\n  value: "80"\n- name: PASSWORD\n  value: "‹hunter›"\n- name: MODE\n  value: fast',
    "[ { value: '‹hunter›', msg: 'too short', path: 'password' }, { value: 'ann', path: 'user' } ]",
    '<add key="password" value="‹hunter›"/><add key="user" value="ann"/>',
    '<name>db.password</name> <value>‹hunter›</value>',
    'ParameterKey=Token,ParameterValue=‹t0ps3› ParameterKey=Size,ParameterValue=3',
  ],
  'AUTH commands': [
    '1718.1 [0 cache:1] "AUTH" "app" "‹hunter›"',
    '*2\r\n$4\r\nAUTH\r\n$6\r\n‹hunter›\r\n',
    'sent AUTH ‹hunter2› to the cache',
    'AUTH ‹Plum7›',
    'cache:6379> auth ‹swordfish›',
    'redis-cli -h cache AUTH app ‹swordfish›',
    'AUTH failed for app',
    'AUTH 401: try again',
  ],
  'printed headers': [
    "{ rawHeaders: [ 'Accept', 'token', 'Token', '‹t0ps3›' ] }",
    "rawHeaders: [\n  'Host',\n  'example.com',\n  'token',\n  \"‹it's›\"\n],\nlist: [ 'a', 'token', 'b' ]",
  ],
  'forms and URLs': [
    'q=deploy+--password+‹Plum7›&page=2',
    'q=the+password+is+‹x1y2›',
    'q=password%3A‹a+b%21›&page=2',
    'q=a+b&page=2',
    'GET /?password=‹two words›&page=2',
    'GET /?password=‹two› HTTP/1.1 from /?a=1&b=2',
  ],
  'errors that quote a value': [
    'Key (tenant, token)=(‹1, t0ps3›) already exists.',
    'Key (id)=(7) already exists.',
    "Duplicate entry '‹t0ps3›' for key 'users.token'",
    '"password" with value "‹hunter›" fails to match the required pattern',
    'Path `password` is invalid (‹hun)ter›).',
    '`‹hunter›` is not a valid enum value for path `password`.',
    'Variable "$input" got invalid value "‹hunter›" at "input.password"; Expected an Int',
    `refused: ${JSON.stringify([{ path: ['user', 'password'], input: '‹hunter›' }], null, 2)}`,
    'Path `password` (`‹hunter›`) is shorter than the minimum allowed length (8).',
  ],
  sentences: [
    'your password is ‹hunter2›.',
    'the password is required',
    'new password for user7: ‹hunter2›',
    'Using token ‹Zq8vLm2xAb19Kd0wQe7r› now',
    'token 2 of 3',
    'the token is 3600 seconds old',
  ],
};

const DATA = [
  {
    env: [
      { name: 'PASSWORD', value: '‹hunter›' },
      { name: 'PORT', value: '80' },
    ],
  },
  { errors: [{ type: 'field', value: '‹hunter›', msg: 'too short', path: 'user.password' }] },
  { detail: [{ loc: ['body', 'password'], input: '‹hunter›' }] },
  { path: '/oauth/token', value: 3 },
  { op: 'replace', path: '/password', value: '‹hunter›' },
  { name: 'hset', args: ['u:1', 'password', '‹hunter›'] },
  { sql: 'update [u] set [a] = @p0, [password] = @p1', bindings: [1, '‹hunter›'] },
  { command: { name: 'auth', args: ['app', '‹hunter›'] } },
  { sent: ['AUTH', '‹hunter›'], tags: ['auth', 'login'] },
  { argv: ['docker', 'login', '-p', '‹hunter›', '--token', '‹t0ps3›', 'example.com'] },
  { argv: ['mysql', '‹-phunter›', 'shop'] },
  { rawHeaders: ['Token', '‹t0ps3›', 'Accept', 'token'] },
  { parameters: ['ann', '‹hunter›'], query: 'INSERT INTO t (name, password) VALUES ($1, $2)' },
  { sql: 'select id from t where `token` = ? limit ?', bindings: ['‹t0ps3›', 1] },
  { query: 'SELECT 1 FROM t WHERE "t"."token" = $1', params: '‹["t0ps3"]›' },
  { _streams: ['--b\r\nContent-Disposition: form-data; name="password"\r\n\r\n', '‹hunter›'] },
];

for (const [whose, policy] of [
  ["a user's fields", { fields: ['password', 'token', '密码'] }],
  ['the defaults', undefined],
]) {
  describe(`${whose} in`, () => {
    // The prefilter takes over after some use, and has to let the same texts through.
    for (const state of ['new', 'well used']) {
      const masker = createMasker(policy);
      for (let i = 0; state !== 'new' && i < 300; i++) masker.text('warming up');
      for (const [syntax, samples] of Object.entries(TEXTS))
        describe(`${syntax}, with a ${state} masker,`, () => hidesMarked(masker, samples));
      describe(`data, with a ${state} masker,`, () => hidesMarkedData(masker, DATA));
    }
  });
}

describe("a name in the user's own fields", () => {
  const masker = createMasker({ extends: ['defaults'], fields: ['*token', 'pwd', 'pass*'] });

  it('hides what a preset would spare', () => {
    const data = { nextPageToken: 'a', token: true, PWD: '/srv', pass: '' };
    expect(Object.values(masker.value(data))).to.deep.equal(Array(4).fill('****'));
    expect(masker.text('Failed to refresh token: connection refused')).to.include('token: **** refused');
    expect(masker.text('token=(a b c')).to.equal('token=****');
  });
});

describe('a long text that repeats the start of a syntax', () => {
  const units = [
    'key=',
    'key=[',
    'token=( ',
    '--token ',
    'name=token value=[',
    'a_key: |\n ',
    "select token='",
    '%25',
    'a=b+',
    "rawHeaders: ['token', ",
    'where token=? ',
  ];
  for (const unit of units) {
    it(`is masked, and not withheld: ${JSON.stringify(unit)}`, () =>
      expect(createMasker().text(`ann@example.com ${unit.repeat(20_000)}`)).to.match(/^\*{15} /));
  }
});
