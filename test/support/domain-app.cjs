// An app for an instance. It answers with what it was asked, and echoes short WebSocket messages.
const { createHash } = require('node:crypto');
const { createServer } = require('node:http');

const WEBSOCKET_GUID = '258EAFA5-E914-47DA-95CA-C5AB0DC85B11';
const CLOSE = 0x88;
/** A frame that closes with the code 1001. */
const GOING_AWAY = Buffer.from([CLOSE, 2, 0x03, 0xe9]);
const { APP_NAME: name, APP_STATUS: status = '200' } = process.env;
const webSockets = new Set();

const server = createServer((request, response) => {
  const { url, headers } = request;
  response.statusCode = Number(status);
  request.resume().on('end', () => response.end(JSON.stringify({ name, url, headers })));
});
server.keepAliveTimeout = 120_000;
server.on('upgrade', ({ headers }, socket) => {
  const accept = createHash('sha1').update(headers['sec-websocket-key'] + WEBSOCKET_GUID);
  socket.write(
    'HTTP/1.1 101 Switching Protocols\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n' +
      `Sec-WebSocket-Accept: ${accept.digest('base64')}\r\n\r\n`,
  );
  webSockets.add(socket);
  socket.on('error', () => socket.destroy()).on('close', () => webSockets.delete(socket));
  socket.on('data', (frame) => {
    if (frame[0] === CLOSE) return void socket.end();
    const message = frame.subarray(6).map((byte, at) => byte ^ frame[2 + (at % 4)]);
    const answer = Buffer.from(`${name} ${message}`);
    socket.write(Buffer.concat([Buffer.from([0x81, answer.length]), answer]));
  });
});
server.listen(80, () => console.log(`${name} is listening`));
process.on('SIGTERM', () => {
  for (const socket of webSockets) socket.write(GOING_AWAY);
  server.close(() => process.exit()).closeIdleConnections();
});
