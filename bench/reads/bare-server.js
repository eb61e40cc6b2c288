// The least that can serve an instance: one query, and its row as JSON. No key, no log, no limit.
import fastify from 'fastify';
import pg from 'pg';

const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL });
const server = fastify().get('/instances/:id', async ({ params }) => {
  const { rows } = await pool.query('SELECT * FROM instances WHERE id = $1', [params.id]);
  return rows[0];
});
process.send(await server.listen({ host: '127.0.0.1', port: 0 }));
