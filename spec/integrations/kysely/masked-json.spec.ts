import { expect } from 'chai';
import { CamelCasePlugin, sql } from 'kysely';
import { createKeyring } from 'winston-mask/crypto';
import { MaskedColumnError, maskResults } from 'winston-mask/kysely';
import { DATABASES, closeDatabases, useDatabase } from '../../support/databases';
import { withVariables } from '../../support/process';
import { failureOf, keyOf } from '../../support/samples';

const [PHONE, MASK] = ['13812345678', '138****5678'];
const PROFILE = { theme: 'dark', phone: PHONE, home: { phone: PHONE }, friends: [{ phone: PHONE }] };
const POLICIES = {
  fields: { fields: [{ name: 'phone', mask: 'phone' }] },
  paths: {
    paths: ['phone', 'profile.phone', 'profile.home.phone', 'profile.friends[*].phone'].map((path) => ({
      path,
      mask: 'phone',
    })),
  },
};
const parsed = (value) => (typeof value === 'string' ? JSON.parse(value) : value);

describe('maskResults with JSON, unions and procedures', () => {
  after(closeDatabases);

  for (const kind of DATABASES)
    for (const [by, policy] of Object.entries(POLICIES))
      describe(`on ${kind}, by ${by}`, () => {
        const at = useDatabase(kind);
        const isPostgres = kind === 'PostgreSQL';
        const stored = async () => parsed((await at.raw('select profile from users'))[0].profile);
        const refused = async (query) =>
          expect(await failureOf(query.execute())).to.be.instanceOf(MaskedColumnError);
        // A path does not lead into JSON that the driver gives as text.
        const masksInside = isPostgres || by === 'fields';
        const inside = (title, test) => masksInside && it(title, test);
        let db;
        beforeEach(async () => {
          await at.run(
            `create table users (id int primary key, phone text, plan text, profile ${isPostgres ? 'jsonb' : 'text'})`,
            `insert into users values (1, '${PHONE}', 'gold', '${JSON.stringify(PROFILE)}')`,
          );
          db = at.connect(maskResults(policy));
        });

        inside('refuses to save the masks in a JSON column', async () => {
          const shown = parsed((await db.selectFrom('users').select('profile').executeTakeFirst()).profile);
          for (const key of ['phone', 'home', 'friends'])
            for (const form of [(value) => value, JSON.stringify]) {
              const profile = form({ ...PROFILE, [key]: shown[key] });
              const insert = db.insertInto('users').values({ id: 1, profile: '{}' });
              const merge = db.mergeInto('users').using('users as u', 'u.id', 'users.id');
              for (const query of [
                db.updateTable('users').set({ profile }),
                db.updateTable('users').set({ profile: sql`cast(${profile} as json)` }),
                db.updateTable('users').set((eb) => ({ profile: db.selectNoFrom(eb.val(profile).as('p')) })),
                db.insertInto('users').values({ id: 2, profile }),
                insert.onConflict((conflict) => conflict.column('id').doUpdateSet({ profile })),
                insert.onDuplicateKeyUpdate({ profile }),
                merge.whenMatched().thenUpdateSet({ profile }),
                merge.whenNotMatched().thenInsertValues({ id: 2, profile }),
              ])
                await refused(query);
            }
          await refused(db.updateTable('users').set({ profile: sql`json_set(profile, '$.phone', ${MASK})` }));
          await refused(
            db.updateTable('users').set({ profile: sql`jsonb_set(profile, '{home,phone}', ${`"${MASK}"`})` }),
          );
          expect(await stored()).to.deep.equal(PROFILE);
        });

        it('saves real values, and stars in a member with no rule', async () => {
          const profile = { ...PROFILE, theme: MASK };
          await db
            .updateTable('users')
            .set({ profile: JSON.stringify(profile) })
            .execute();
          expect(await stored()).to.deep.equal(profile);
        });

        inside('restores a token in a masked member, and in no other', async () => {
          const mask = { token: { keyEnv: 'JSON_TEST_KEYS' } };
          const tokens = { [by]: policy[by].map((rule) => ({ ...rule, mask })) };
          db = at.connect(withVariables({ JSON_TEST_KEYS: `k1:${keyOf(1)}` }, () => maskResults(tokens)));
          const token = createKeyring({ keys: { k1: keyOf(1) } }).token(PHONE);
          const shown = parsed((await db.selectFrom('users').select('profile').executeTakeFirst()).profile);
          expect(shown.phone).to.equal(token);
          for (const form of isPostgres ? [(value) => value, JSON.stringify] : [JSON.stringify]) {
            await db
              .updateTable('users')
              .set({ profile: form({ ...shown, theme: token }) })
              .execute();
            expect(await stored()).to.deep.equal({ ...PROFILE, theme: token });
          }
        });

        const texts = {
          PostgreSQL: [
            "profile->>'phone'",
            "users.profile->'home'->>'phone'",
            "profile #>> '{friends,0,phone}'",
            "profile #>> array['home', 'phone']",
            "(profile::json->>'phone')::text",
            "profile['home']->>'phone'",
            "jsonb_extract_path_text(profile, 'home', 'phone')",
            "jsonb_path_query_first(profile, '$.friends[*].phone')",
            "profile->>('phone')",
            "profile->>cast('phone' as text)",
            "profile->'friends'->-1->>'phone'",
            "jsonb_path_query_first(profile, '$.phone?(@ != null)')",
            `jsonb_path_query_first(profile, '$?(@.theme != ")" && exists(@.home)).phone')`,
            "jsonb_path_query_first(profile, 'strict $.friends[*] ? (@.phone != null).phone')",
          ],
          SQLite: [
            "profile->>'phone'",
            "profile->>'$.home.phone'",
            "coalesce(json_extract(profile, '$.friends[0].phone'), '')",
          ],
          MariaDB: [
            "json_value(profile, '$.phone')",
            "json_value(profile, ' $.phone')",
            'json_unquote(json_extract(`profile`, "$.friends[0].phone"))',
          ],
        }[kind];

        it('follows a member that raw SQL takes out', async () => {
          for (const text of texts) {
            const [member, users] = [sql.raw(text), db.selectFrom('users')];
            expect(await users.select(member.as('x')).execute(), text).to.deep.equal([{ x: MASK }]);
            expect(Object.values(await users.select(member).executeTakeFirst()), text).to.deep.equal([MASK]);
            const { rows } =
              await sql`select id, ${member} as x, plan from users where ${member} is not null`.execute(db);
            expect(rows, text).to.deep.equal([{ id: 1, x: MASK, plan: 'gold' }]);
            const [{ n }] = await users.select(sql`count(${member})`.as('n')).execute();
            expect(Number(n)).to.equal(1);
          }
        });

        if (isPostgres)
          it('leaves a member alone that is only filtered by a masked one', async () => {
            const theme = sql`jsonb_path_query_first(profile, '$ ? (@.phone != null).theme')`;
            expect(await db.selectFrom('users').select(theme.as('x')).execute()).to.deep.equal([
              { x: 'dark' },
            ]);
          });

        const phone = kind === 'MariaDB' ? "json_value(profile, '$.phone')" : "profile->>'phone'";
        const rowsOf = async (text) => (await sql.raw(text).execute(db)).rows;
        const inner = `select id, ${phone} as p from users`;

        it('refuses raw SQL that loses track of a masked member, and runs it for another member', async () => {
          for (const text of [
            `select plan as v from users union select ${phone} from users`,
            `select plan as v, plan as w from users union select ${phone} as w, plan from users`,
            `select cast(${phone} as char(20)) from users`,
            `select case when id = 1 then ${phone} end from users`,
            `select trim(${phone}) from users`,
            `select p as v from (${inner}) t`,
            `select p, coalesce(null, p, null) as v from (${inner}) t`,
            `with t(a, b) as (${inner}) select b from t`,
            `with t as (${inner}) select plan from users union select p from t`,
            ...(isPostgres
              ? [
                  `select to_json(t) from (${inner}) t`,
                  `select b from (${inner}) t(a, b)`,
                  `select v from users, unnest(array[${phone}]) v`,
                  `select v from users join (select 1) o on true, lateral (values (${phone})) t(v)`,
                  `select v from users, json_table(profile, '$' columns (v text path '$.phone')) t`,
                ]
              : []),
          ]) {
            expect(await failureOf(rowsOf(text)), text).to.be.instanceOf(MaskedColumnError);
            expect(JSON.stringify(await rowsOf(text.replace('phone', 'theme'))), text).to.contain('dark');
          }
          await refused(db.selectFrom(['users', sql.raw(`unnest(array[${phone}])`).as('v')]).select('v'));
        });

        it('runs raw SQL that it can follow', async () => {
          for (const [text, row] of [
            [`select id from users where ${phone} = '${PHONE}' order by plan, ${phone}`, { id: 1 }],
            [`select id from users where id in (select id from users where length(${phone}) > 1)`, { id: 1 }],
            [`select id from users join (select 1 as n) o on length(${phone}) > 1`, { id: 1 }],
            [`select id from (${inner}) t where p is not null`, { id: 1 }],
            [`select * from (${inner}) t`, { id: 1, p: MASK }],
            [`with t as (${inner}) select id, t.p from t order by p`, { id: 1, p: MASK }],
            [`${inner} union select id, ${phone} from users`, { id: 1, p: MASK }],
            [`select id, (select ${phone} from users) p from users`, { id: 1, p: MASK }],
            [`select cast(${phone} as char(11)) as p from users`, { p: MASK }],
            [`select id as "from", ${phone} as "to" from users`, { from: 1, to: MASK }],
          ])
            expect(await rowsOf(text), text).to.deep.equal([row]);
          const common = db.with('t', () => sql.raw(`(${inner})`)).selectFrom('t');
          expect(await common.select(['p', 'p as q']).execute()).to.deep.equal([{ p: MASK, q: MASK }]);
          const union = db.selectFrom('users').select(['id', 'plan']).unionAll(sql.raw(inner));
          expect((await union.execute())[1]).to.deep.equal({ id: 1, plan: MASK });
        });

        if (isPostgres)
          it('runs a query that indexes, copies or picks distinct rows by a masked member', async () => {
            const member = sql.raw(`(${phone})`);
            await db.schema.createIndex('by_phone').on('users').expression(member).execute();
            const first = db.selectFrom('users').distinctOn(member).select('id').orderBy(member);
            expect(await first.execute()).to.deep.equal([{ id: 1 }]);
            expect(await rowsOf(`select distinct on (${phone}) id from users`)).to.deep.equal([{ id: 1 }]);
            await rowsOf(`insert into users (id, phone) select 2, trim(${phone}) from users`);
            expect(await at.raw('select phone from users where id = 2')).to.deep.equal([{ phone: PHONE }]);
          });

        if (isPostgres)
          it('follows a member past a keyword that starts no clause', async () => {
            const users = db.selectFrom('users');
            const returning = sql`json_value(profile, '$.phone' returning text)`;
            expect(await users.select(returning.as('v')).execute()).to.deep.equal([{ v: MASK }]);
            const renamed = db.selectFrom(users.select('profile as from').as('t'));
            const member = renamed.select((eb) => eb.ref('from', '->>').key('phone').as('v'));
            expect(await member.execute()).to.deep.equal([{ v: MASK }]);
            expect(await rowsOf(`select id is distinct from 2 as d, ${phone} as v from users`)).to.deep.equal(
              [{ d: true, v: MASK }],
            );
            expect(await rowsOf(`update users set plan = 'x' returning ${phone} as v`)).to.deep.equal([
              { v: MASK },
            ]);
          });

        it('follows a member that the builder takes out', async () => {
          const members = {
            PostgreSQL: (eb, key) => [eb.ref('profile', '->>').key(key), eb('profile', '->>', key)],
            SQLite: (eb, key) => [
              eb.ref('profile', '->>$').key(key),
              eb.fn('json_extract', ['profile', eb.jsonPath().key(key)]),
            ],
            MariaDB: (eb, key) => [
              eb.fn('json_value', ['profile', eb.jsonPath().key(key)]),
              eb.fn('json_value', ['profile', eb.val(`$.${key}`)]),
            ],
          }[kind];
          for (const [key, value] of Object.entries({ phone: MASK, theme: 'dark' })) {
            const inner = db
              .selectFrom('users')
              .select((eb) => members(eb, key).map((one, index) => one.as(`m${index}`)));
            const rows = await db.selectFrom(inner.as('s')).select(['m0 as a', 'm1 as b']).execute();
            expect(rows).to.deep.equal([{ a: value, b: value }]);
          }
        });

        inside('masks inside an object that is taken out or renamed', async () => {
          const home = isPostgres ? sql`profile->'home'` : sql`json_extract(profile, '$.home')`;
          const row = await db
            .selectFrom('users')
            .select([home.as('h'), 'profile as p'])
            .executeTakeFirst();
          expect([parsed(row.h), parsed(row.p).home]).to.deep.equal([{ phone: MASK }, { phone: MASK }]);
        });

        it('takes a union with a * at the same places, and refuses one at other places', async () => {
          const users = db.selectFrom('users');
          const first = users.selectAll().select('plan as x');
          const rows = await first.unionAll(users.selectAll().select('phone as x')).execute();
          expect(rows[1]).to.include({ phone: MASK, x: MASK });
          await refused(first.unionAll(users.select('phone as x').selectAll()));
        });

        it('masks each query of a shared builder by its own columns', async () => {
          for (const one of [db, at.connect(maskResults(policy), new CamelCasePlugin())]) {
            const users = one.selectFrom('users');
            const [phone, plan] = [users.select('phone as value'), users.select('plan as value')];
            const compiled = phone.compile();
            const again = async () => (await one.executeQuery(compiled)).rows;
            const [masked, gold] = [[{ value: MASK }], [{ value: 'gold' }]];
            expect(await again()).to.deep.equal(masked);
            expect(
              await Promise.all([again(), plan.execute(), phone.execute(), plan.union(plan).execute()]),
            ).to.deep.equal([masked, gold, masked, gold]);
            expect(await users.select('id').where('plan', 'in', plan).execute()).to.deep.equal([{ id: 1 }]);
          }
        });

        if (kind === 'MariaDB')
          it("masks a procedure's result sets, and keeps them arrays", async () => {
            await at.run(
              'create procedure p() begin select phone from users; select id from users where id = 0; end',
            );
            const { rows } = await sql`call p()`.execute(db);
            expect(rows.slice(0, 2)).to.deep.equal([[{ phone: MASK }], []]);
            expect(rows[2]).to.include({ affectedRows: 0 });
          });
      });
});
