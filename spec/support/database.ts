import { PGlite } from '@electric-sql/pglite';
import { Kysely } from 'kysely';
import { dialectOf } from '../../examples/pglite-dialect';

let postgres;
/** The statements that reached the database. */
export const sent = [];

export async function resetDatabase() {
  postgres ??= new PGlite();
  await postgres.exec(`
    drop table if exists users, orders;
    create table users (id serial primary key, name text, email text, phone text unique, card text, card_search text, home_town text);
    create table orders (id serial primary key, user_id int, email text);`);
}

export async function closeDatabase() {
  await postgres?.close();
  postgres = undefined;
}

export const connect = (...plugins) =>
  new Kysely({ dialect: dialectOf(postgres), plugins, log: ({ query }) => void sent.push(query) });

/** Reads or writes past every plugin. */
export const direct = async (text, parameters?) => (await postgres.query(text, parameters)).rows;
