// Finds a table's records as internal/pds4/table does, for line ends and quotes as people really save them.

import type { TableLayout } from "./layout";
import type { Source } from "./source";

export interface Row {
  /** From 0. */
  number: number;
  /** Returns the bytes at a field's place in the record. */
  bytes(place: number, length: number): Uint8Array;
}

export interface Records {
  /** The label's number of rows, until the file is known to have fewer. */
  count: number;
  /** Visits rows in order, from first and before end, as far as the file goes. */
  scan(first: number, end: number, visit: (number: number, row: Row) => void): Promise<void>;
}

const [lineFeed, carriageReturn, space, quote] = [10, 13, 32, 34];
const chunkSize = 1 << 20;
const longestRecord = 32 << 20;
const farthestJump = 256 << 20;
const mostJoinedLines = 32;

export async function recordsOf(layout: TableLayout, source: Source): Promise<Records> {
  const head = await source.read(layout.offset, (layout.length ?? 32 << 10) + 4);
  const marked = layout.offset === 0 && layout.lineEnd && head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf;
  if (!layout.length) {
    return delimited(layout, source, marked ? 3 : 0, head.includes(lineFeed) || !head.includes(carriageReturn));
  }
  // A fixed-width record may count the byte order mark as part of its first field.
  const skipped = marked && head[layout.length - 1] !== lineFeed ? 3 : 0;
  const end = head.indexOf(lineFeed, skipped);
  const unpadded = end - skipped - (head[end - 1] === carriageReturn ? 1 : 0);
  const converted = layout.lineEnd && end > 0 && unpadded === layout.length - layout.lineEnd;
  return fixed(source, layout.offset + skipped, converted ? end + 1 - skipped : layout.length, layout);
}

function fixed(source: Source, start: number, stride: number, layout: TableLayout): Records {
  const batch = Math.ceil(chunkSize / stride);
  const shortest = (layout.length ?? 0) - (layout.lineEnd ?? 0);
  const within = (size: number) => Math.max(Math.floor((size - start - shortest) / stride) + 1, 0);
  const records = { count: Math.min(layout.records, within(source.size)), scan };
  async function scan(...[first, end, visit]: Parameters<Records["scan"]>): Promise<void> {
    for (let from = first; from < end; from += batch) {
      const count = Math.min(batch, end - from);
      const bytes = await source.read(start + from * stride, count * stride);
      for (let i = 0; i < count; i++) {
        const at = i * stride;
        const row: Row = {
          number: from + i,
          bytes: (place, length) => bytes.subarray(at + place, at + place + length),
        };
        const last = bytes[at + stride - 1] ?? lineFeed;
        if (layout.lineEnd && last !== lineFeed && last !== carriageReturn) {
          throw new Error(`Row ${from + i + 1} does not end where the label says.`);
        }
        if (at + shortest > bytes.length) {
          records.count = Math.min(records.count, from + i);
          return;
        }
        visit(from + i, row);
      }
    }
  }
  return records;
}

interface Split {
  cells: Uint8Array[];
  open: boolean;
}

function skipSpaces(line: Uint8Array, from: number): number {
  let at = from;
  while (line[at] === space) {
    at++;
  }
  return at;
}

/** Returns the place of the quote that closes a field, or -1. */
function closingQuote(line: Uint8Array, lead: number, delimiter: number): number {
  for (let at = line.indexOf(quote, lead + 1); at >= 0; at = line.indexOf(quote, at + 1)) {
    if ((line[skipSpaces(line, at + 1)] ?? delimiter) === delimiter) {
      return at;
    }
    at += line[at + 1] === quote ? 1 : 0;
  }
  return -1;
}

function undoubled(text: Uint8Array): Uint8Array {
  let pending = false;
  return text.filter((byte) => {
    const second = pending && byte === quote;
    pending = byte === quote && !second;
    return !second;
  });
}

function split(line: Uint8Array, delimiter: number): Split {
  const result: Split = { cells: [], open: false };
  for (let at = 0; at <= line.length; at++) {
    const lead = skipSpaces(line, at);
    const close = line[lead] === quote && !result.open ? closingQuote(line, lead, delimiter) : -1;
    result.open ||= line[lead] === quote && close < 0;
    const found = line.indexOf(delimiter, Math.max(lead, close));
    const end = found < 0 ? line.length : found;
    result.cells.push(close < 0 ? line.subarray(at, end) : undoubled(line.subarray(lead + 1, close)));
    at = end;
  }
  return result;
}

/** Returns the record at a place in some bytes, or undefined if it may go on beyond them. */
function recordAt(bytes: Uint8Array, at: number, last: boolean, newline: number, layout: TableLayout) {
  let first: { cells: Uint8Array[]; end: number } | undefined;
  for (let end = at, lines = 0; lines < mostJoinedLines; lines++) {
    const found = bytes.indexOf(newline, end);
    if (found < 0 && !last) {
      return undefined;
    }
    if (end >= bytes.length) {
      break;
    }
    end = found < 0 ? bytes.length : found + 1;
    const ending = found < 0 ? 0 : newline === lineFeed && bytes[found - 1] === carriageReturn ? 2 : 1;
    const { cells, open } = split(bytes.subarray(at, end - ending), layout.delimiter ?? 0);
    first ??= { cells, end };
    // A field may hold line breaks, within quotes or of another kind than the label's.
    if (!open && !(cells.length > 1 && cells.length < layout.values && ending !== layout.lineEnd)) {
      return cells.length === layout.values ? { cells, end } : first;
    }
  }
  return first;
}

function delimited(layout: TableLayout, source: Source, skipped: number, lineFeeds: boolean): Records {
  // Where some rows start, so that paging does not read from the top again.
  const marks = [{ number: 0, offset: layout.offset + skipped }];
  const records = { count: layout.records, scan };
  async function scan(...[first, end, visit]: Parameters<Records["scan"]>): Promise<void> {
    let { number, offset } = marks.filter((mark) => mark.number <= first).pop() ?? { number: 0, offset: 0 };
    const limit = offset + farthestJump;
    for (let size = chunkSize; number < end && offset < source.size; ) {
      if (size > longestRecord || offset > limit) {
        throw new Error(`A delimited table is read from its start, and row ${first + 1} is too far on to reach.`);
      }
      const bytes = await source.read(offset, size);
      let at = 0;
      for (; number < end; number++) {
        const record = recordAt(bytes, at, bytes.length < size, lineFeeds ? lineFeed : carriageReturn, layout);
        if (!record) {
          break;
        }
        if (number >= 1000 * marks.length) {
          marks.push({ number, offset: offset + at });
        }
        at = record.end;
        if (number >= first && record.cells.length !== layout.values) {
          throw new Error(
            `Row ${number + 1} has ${record.cells.length} fields, but the label describes ${layout.values}.`,
          );
        }
        if (number >= first) {
          visit(number, { number, bytes: (place) => record.cells[place] ?? new Uint8Array() });
        }
      }
      if (bytes.length < size) {
        break;
      }
      [offset, size] = [offset + at, at === 0 ? 2 * size : size];
    }
    if (number < end) {
      records.count = number;
    }
  }
  return records;
}
