import { inspect } from 'node:util';
import { expect } from 'chai';
import mongoose from 'mongoose';
import { DataTypes, Sequelize } from 'sequelize';
import { format } from 'winston';
import { Sensitive, createMasker, markSensitive, mask } from 'winston-mask';
import { lineOf } from '../support/logging';
import { SERVERS, closeServers } from '../support/servers';

const SSN = 'AB-4711';
const { value } = createMasker({ patterns: [] });

// Neither ever connects.
const sequelize = new Sequelize({ dialect: 'postgres' });
const define = (name) => sequelize.define(name, { ssn: DataTypes.STRING, name: DataTypes.STRING });
const schemaOf = (more = {}) => new mongoose.Schema({ ssn: String, name: String, ...more }, { _id: false });
const marked = (model, marks) => (markSensitive(model, marks), model);
class Person {}
markSensitive(Person, { ssn: true });

const ROW = { ssn: SSN, name: 'Ann' };
const [BY_FIELD, BY_CLASS] = [
  { ssn: '****', name: 'Ann' },
  { ssn: '****', name: '****' },
];

/** Each gives a model, and where in its JSON the marked one is. */
const MODELS = {
  'a Sequelize model that is included in others': () => {
    const [Blog, Post, Author] = [define('blog'), define('post'), marked(define('author'), { ssn: true })];
    Blog.hasMany(Post);
    Post.belongsTo(Author);
    return [
      Blog.build({ posts: [{ author: ROW }] }, { include: [{ model: Post, include: [Author] }] }),
      (json) => json.posts[0].author,
      BY_FIELD,
    ];
  },
  'a Sequelize model': () => [marked(define('plain'), { ssn: true }).build(ROW), (json) => json, BY_FIELD],
  'a Sequelize model with a mark on the class': () => [
    marked(define('whole'), { '*': true }).build(ROW),
    (json) => json,
    BY_CLASS,
  ],
  'a Mongoose model with a mark on the class': () => [
    new (marked(mongoose.model('Whole', schemaOf()), { '*': true }))(ROW),
    (json) => json,
    BY_CLASS,
  ],
  'a Mongoose model that has loaded a class': () => [
    new (mongoose.model('Loaded', schemaOf().loadClass(Person)))(ROW),
    (json) => json,
    BY_FIELD,
  ],
  'a Mongoose subdocument that has loaded a class': () => [
    new (mongoose.model('Outer', schemaOf({ staff: [schemaOf().loadClass(Person)] })))({ staff: [ROW] }),
    (json) => json.staff[0],
    BY_FIELD,
  ],
};

for (const [kind, make] of Object.entries(MODELS)) {
  describe(kind, () => {
    let model, inside, expected;
    before(() => ([model, inside, expected] = make()));
    afterEach(closeServers);

    it('is masked in responses', async () => {
      for (const serve of Object.values(SERVERS)) {
        const call = await serve((app) => app.get('/', (_, res) => res.send(model)));
        expect(inside((await call()).json())).to.include(expected);
      }
    });

    it('is masked in logs, and left as it was', () => {
      const before = JSON.stringify(model);
      expect(inside(JSON.parse(lineOf([mask.json()], 'm', { model })).model)).to.include(expected);
      expect(inside(JSON.parse(lineOf([format.json(), mask()], 'm', { model })).model)).to.include(expected);
      expect(lineOf([mask(), format.prettyPrint({ depth: 20 })], 'm', { model })).to.not.include(SSN);
      expect(lineOf([mask.json()], 'm', model)).to.not.include(SSN);
      expect(inspect(value(model, { for: 'responses' }), { depth: 20 })).to.not.include(SSN);
      expect(JSON.stringify(model)).to.equal(before);
    });
  });
}

describe('several marks on one field', () => {
  class Account {
    @Sensitive({ text: 'logs' }, { in: ['logs'] })
    @Sensitive({ text: 'minor' }, { when: (_, owner) => owner.age < 18 })
    @Sensitive({ text: 'other' })
    name = 'Ann';
    age = 12;
  }
  const shown = (data) => [value(data).name, value(data, { for: 'responses' }).name];

  it('all apply, and the first that fits wins', () => {
    expect(shown(new Account())).to.deep.equal(['logs', 'minor']);
    expect(shown(Object.assign(new Account(), { age: 40 }))).to.deep.equal(['logs', 'other']);
  });

  it("come from markSensitive too, before a base class's", () => {
    class Savings extends Account {}
    markSensitive(
      Savings,
      { name: { text: 'first' } },
      { in: ['responses'], when: (_, { age }) => age === 12 },
    );
    markSensitive(Savings, { name: { text: 'second' } }, { in: ['responses'] });
    expect(shown(new Savings())).to.deep.equal(['logs', 'first']);
  });
});
