// Links algt.wasm into a running SQLite, as a dynamic linker would: the two share one memory, one
// allocator and one table of functions. See DynamicLinking.md in WebAssembly's tool-conventions.

/** The plug-in has a stack of its own. The deepest values use about a quarter of it. */
const STACK_SIZE = 1 << 20;
const ALIGNMENT = 16;

/**
 * The bytes of static data and the slots in the table that the module needs. They are the first and
 * third numbers in its dylink.0 section, after a type and a size.
 * @param {WebAssembly.Module} module
 */
function needsOf(module) {
  const [section] = WebAssembly.Module.customSections(module, 'dylink.0');
  if (!section) throw new Error('load: that file is not algt.wasm');
  const bytes = new Uint8Array(section).values();
  /** @type {() => number} in LEB128 */
  const next = () => {
    const byte = bytes.next().value ?? 0;
    return byte < 128 ? byte : byte - 128 + 128 * next();
  };
  const [, , dataSize, , slots] = Array.from({ length: 5 }, next);
  return { dataSize, slots };
}

/**
 * SQLite's routines by name. Its package does not promise them to plug-ins, so each is checked.
 * @param {WebAssembly.Module} module
 * @param {any} sqlite3
 * @returns {Record<string, any>}
 */
function routinesFor(module, { capi, wasm, version }) {
  const routines = {
    ...wasm.exports,
    memory: wasm.memory,
    // C passes variadic arguments in memory.
    sqlite3_vtab_config:
      capi.sqlite3_vtab_config &&
      ((/** @type {number[]} */ ...[db, option, rest]) =>
        capi.sqlite3_vtab_config(db, option, wasm.peek32(rest))),
  };
  const missing = WebAssembly.Module.imports(module)
    .filter((wanted) => wanted.kind !== 'global' || wanted.module !== 'env')
    .map(({ name }) => name)
    .concat('sqlite3_auto_extension')
    .filter((name) => !routines[name]);
  if (wasm.ptr?.size === 8) missing.push('32-bit pointers');
  if (missing.length > 0)
    throw new Error(
      `load: this build of SQLite ${version?.libVersion} lacks ${[...new Set(missing)].join(', ')} ` +
        '(sqlite-algt is tested with @sqlite.org/sqlite-wasm 3.50.4 and 3.55.0)',
    );
  return routines;
}

/**
 * Returns the C pointer to sqlite3_algt_init.
 * @param {WebAssembly.Module} module
 * @param {any} sqlite3
 */
export async function link(module, sqlite3) {
  const { dataSize, slots } = needsOf(module);
  const env = routinesFor(module, sqlite3);
  const table = env.__indirect_function_table;
  /** @type {(value: number, mutable?: boolean) => WebAssembly.Global} */
  const global = (value, mutable) => new WebAssembly.Global({ value: 'i32', mutable }, value);
  /** @type {(routine: unknown) => number} */
  const pointerTo = (routine) => table.grow(1, routine);

  // The stack grows down from where the data begins. Both stay for as long as SQLite does.
  const block = env.malloc(STACK_SIZE + ALIGNMENT + dataSize) >>> 0;
  if (!block) throw new RangeError('load: out of memory');
  const data = Math.ceil((block + STACK_SIZE) / ALIGNMENT) * ALIGNMENT;
  new Uint8Array(env.memory.buffer, data, dataSize).fill(0);

  const pointers = WebAssembly.Module.imports(module)
    .filter((wanted) => wanted.module === 'GOT.func')
    .map(({ name }) => [name, global(pointerTo(env[name]), true)]);
  const { exports } = await WebAssembly.instantiate(module, {
    'GOT.func': Object.fromEntries(pointers),
    env: {
      ...env,
      __stack_pointer: global(data, true),
      __memory_base: global(data),
      __table_base: global(table.grow(slots)),
    },
  });
  /** @type {Function} */ (exports.__wasm_apply_data_relocs)();
  return pointerTo(exports.sqlite3_algt_init);
}
