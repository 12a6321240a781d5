// Tables and jobs travel between workers in pieces, since the whole may not fit into memory twice.
import { discard } from "./discard.js";

type Sender = { nextPiece(): Uint8Array | undefined };
type Receiver = { receive(piece: Uint8Array): void };

export function piecesOf(sender: Sender) {
  const pieces: Uint8Array[] = [];
  for (let piece = sender.nextPiece(); piece; piece = sender.nextPiece()) pieces.push(piece);
  return pieces;
}

export function buffersOf(pieces: Uint8Array[] = []) {
  return pieces.map((piece) => piece.buffer);
}

export function bytesOf(pieces: Uint8Array[]) {
  return pieces.reduce((sum, piece) => sum + piece.length, 0);
}

/** Gives the pieces to the receiver, and frees each one. */
export function handOver(pieces: Uint8Array[], receiver: Receiver) {
  for (const piece of pieces) {
    receiver.receive(piece);
    discard(piece.buffer);
  }
}

/** Moves the pieces from a sender to a receiver on the same thread, one at a time. */
export function passOn(sender: Sender, receiver: Receiver) {
  for (let piece = sender.nextPiece(); piece; piece = sender.nextPiece()) receiver.receive(piece);
}
