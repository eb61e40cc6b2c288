// An app for an instance. It answers with what it was asked, and echoes short WebSocket messages.
const { createHash } = require('node:crypto');
const { createServer } = require('node:http');

const WEBSOCKET_GUID = '258EAFA5-E914-47DA-95CA-C5AB0DC85B11';
const name = process.env.APP_NAME;

const server = createServer((request, response) => {
  const { url, headers } = request;
  request.resume().on('end', () => response.end(JSON.stringify({ name, url, headers })));
});
server.keepAliveTimeout = 120_000;
server.on('upgrade', ({ headers }, socket) => {
  const accept = createHash('sha1').update(headers['sec-websocket-key'] + WEBSOCKET_GUID);
  socket.write(
    'HTTP/1.1 101 Switching Protocols\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n' +
      `Sec-WebSocket-Accept: ${accept.digest('base64')}\r\n\r\n`,
  );
  socket.on('error', () => socket.destroy());
  socket.on('data', (frame) => {
    const message = frame.subarray(6).map((byte, at) => byte ^ frame[2 + (at % 4)]);
    const answer = Buffer.from(`${name} ${message}`);
    socket.write(Buffer.concat([Buffer.from([0x81, answer.length]), answer]));
  });
});
server.listen(80);
