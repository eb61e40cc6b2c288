// A guestbook. Its binding gives it a bucket, and a key that allows nothing else.
import { createServer } from 'node:http';

const { CLOUDYARD_API_URL, CLOUDYARD_KEY, S3_BUCKET } = process.env;
const TITLE = 'Guestbook';
const MAX_NOTE_BYTES = 2000;
const SHOWN = 20;

async function storage(path, options) {
  const url = `${CLOUDYARD_API_URL}/storage/${S3_BUCKET}${path}`;
  const response = await fetch(url, { ...options, headers: { 'X-API-Key': CLOUDYARD_KEY } });
  if (!response.ok) throw new Error(`The bucket answered ${response.status}`);
  return response;
}

/** Keys count down, so that a listing begins with the newest. */
function addNote(note) {
  const key = `${Number.MAX_SAFE_INTEGER - Date.now()}-${crypto.randomUUID()}`;
  return storage(`/${key}`, { method: 'PUT', body: note });
}

async function latestNotes() {
  if (!S3_BUCKET) return ['There is no bucket to keep notes in.'];
  const { data } = await (await storage(`?limit=${SHOWN}`)).json();
  return Promise.all(data.map(async ({ key }) => (await storage(`/${key}`)).text()));
}

const escaped = (text) => text.replace(/[&<>]/g, (it) => `&#${it.charCodeAt(0)};`);

const pageOf = (notes) => `<!doctype html>
<title>${TITLE}</title>
<h1>${TITLE}</h1>
<form method="post"><input name="note" maxlength="200" required> <button>Sign</button></form>
${notes.map((note) => `<p>${escaped(note)}</p>\n`).join('')}`;

async function answer(request, response) {
  if (request.method === 'POST') {
    let form = '';
    for await (const chunk of request) form = (form + chunk).slice(0, MAX_NOTE_BYTES);
    const note = new URLSearchParams(form).get('note');
    if (note) await addNote(note);
    return response.writeHead(303, { Location: '/' }).end();
  }
  const page = pageOf(await latestNotes());
  response.writeHead(200, { 'Content-Type': 'text/html; charset=utf-8' }).end(page);
}

const server = createServer((request, response) =>
  answer(request, response).catch((error) => {
    console.error(error);
    response.writeHead(500).end('Something went wrong.\n');
  }),
).listen(3000);

process.on('SIGTERM', () => server.close());
