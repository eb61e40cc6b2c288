// Fills a MongoDB database with every type and kind of collection and index, and reads all of it back as bytes.
import fc from 'fast-check';
import {
  Binary,
  BSONRegExp,
  BSONSymbol,
  Code,
  Decimal128,
  Double,
  Int32,
  Long,
  MaxKey,
  MinKey,
  ObjectId,
  Timestamp,
} from 'mongodb';
import { withMongodb } from '../mongodb.js';
import { bytes, draw, integerOf, largeValue, SEED, text } from './draws.js';

const YEAR_SECONDS = 365 * 24 * 3600;
const ODD_NAME = `it's a "name".with dots 💾`;

const scalar = fc.oneof(
  text,
  fc.constantFrom(null, true, false, 'a\0b', new MinKey(), new MaxKey(), new Code('1 + 1')),
  fc.constantFrom(new BSONRegExp('^a.*', 'imsx'), new BSONSymbol('symbol')),
  fc.constantFrom('NaN', '-0', '1.10', '1E+6000').map((it) => Decimal128.fromString(it)),
  fc.double().map((it) => new Double(it)),
  fc.integer().map((it) => new Int32(it)),
  integerOf(64).map((it) => Long.fromBigInt(it)),
  integerOf(63, false).map((it) => new Timestamp(it)),
  fc.date({ noInvalidDate: true }),
  bytes({ minLength: 12, maxLength: 12 }).map((it) => new ObjectId(it)),
  fc.tuple(bytes(), fc.constantFrom(0, 2, 128)).map(([it, subtype]) => new Binary(it, subtype)),
);

/** A Map keeps the order of names that look like numbers, which an object would not. */
const fieldsOf = (value) =>
  fc
    .array(fc.tuple(fc.oneof(text, fc.constantFrom('2', '1', '0', 'a.b', 'with$')), value), {
      maxLength: 5,
    })
    .map((fields) => new Map(fields.filter(([name]) => !name.startsWith('$'))));

const value = fc.oneof(scalar, fc.array(scalar, { maxLength: 4 }), fieldsOf(scalar));

export const fillMongodb = (connection, seed = SEED) =>
  withMongodb(connection, async (db) => {
    const drawn = draw(fieldsOf(value), seed, 200).map((fields, n) => ({ _id: n, fields }));
    await db.collection('drawn').insertMany(drawn);
    await db.collection(ODD_NAME).insertOne({
      _id: new Map([
        ['1', 1],
        ['0', 0],
      ]),
      large: largeValue(seed),
    });
    await db.createCollection('empty', { collation: { locale: 'de', strength: 2 } });

    const capped = await db.createCollection('capped', { capped: true, size: 4096, max: 5 });
    await capped.insertMany([9, 3, 7, 1, 8, 2, 6].map((n) => ({ _id: n })));
    const clusteredIndex = { key: { _id: 1 }, unique: true };
    await (
      await db.createCollection('clustered', { clusteredIndex })
    ).insertMany([{ _id: 'b' }, { _id: 'a' }]);
    const series = await db.createCollection('series', {
      timeseries: { timeField: 'at', metaField: 'of' },
    });
    await series.insertMany(
      [1, 2, 3].map((n) => ({ _id: n, at: new Date(n * 1000), of: 'sensor', n })),
    );

    // Its first document is from before its rule, and breaks that.
    await db.collection('checked').insertOne({ _id: 0, n: 'no number' });
    await db.command({
      collMod: 'checked',
      validator: { n: { $type: 'int', $lt: Long.fromNumber(9) } },
    });
    await db.createCollection('view', { viewOn: 'checked', pipeline: [{ $project: { n: 1 } }] });

    const indexed = db.collection('indexed');
    await indexed.insertOne({ _id: 1, a: 1, words: 'some words', place: [13.4, 38.1] });
    await indexed.createIndexes([
      {
        key: new Map([
          ['b', -1],
          ['a', 1],
        ]),
        unique: true,
        partialFilterExpression: { a: { $gt: 0 } },
      },
      { key: { words: 'text' }, weights: { words: 3 }, default_language: 'german' },
      { key: { place: '2dsphere' } },
      { key: { a: 'hashed' }, hidden: true },
      { key: { 'nested.$**': 1 } },
      { key: { name: 1 }, sparse: true, collation: { locale: 'fr' } },
    ]);
    await db.collection('expiring').createIndex('at', { expireAfterSeconds: YEAR_SECONDS });
    await db.collection('expiring').insertOne({ _id: 1, at: new Date('2100-01-01') });
  });

const byName = (one, other) => (one.name < other.name ? -1 : 1);

export const readMongodb = (connection) =>
  withMongodb(connection, async (db) => {
    const exactly = { promoteValues: false };
    const contents = {};
    for (const { name, type, options } of await db.listCollections({}, exactly).toArray()) {
      if (name.startsWith('system.')) continue;
      const collection = db.collection(name);
      const order = options.capped ? { $natural: 1 } : { _id: 1 };
      const documents = collection.find({}, { raw: true }).sort(order);
      const indexes = type === 'view' ? [] : await collection.listIndexes().toArray();
      contents[name] = {
        type,
        options,
        documents: await documents.map((raw) => Buffer.from(raw).toString('hex')).toArray(),
        indexes: indexes.sort(byName).map((it) => ({ ...it, key: Object.entries(it.key) })),
      };
    }
    return contents;
  });
