// A table on its way from the reader to the engine.

type Source = { nextPiece(): Uint8Array | undefined };

/** None where reading failed. */
export function piecesOf(reader: Source) {
  const pieces: Uint8Array[] = [];
  for (let piece = reader.nextPiece(); piece; piece = reader.nextPiece()) pieces.push(piece);
  return pieces.length > 0 ? pieces : undefined;
}

export function buffersOf(pieces: Uint8Array[] = []) {
  return pieces.map((piece) => piece.buffer);
}
