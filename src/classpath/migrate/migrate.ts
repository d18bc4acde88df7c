import { parse } from "../../edit/parse.js";
import type { NewBytes } from "../../io/arguments.js";
import { InvalidClassException } from "../../protocol/errors.js";
import { printable } from "../../protocol/path.js";
import { encode } from "../../protocol/write/encode.js";
import { formatPath, joinPaths } from "../../values/path.js";
import type { ReadOptions } from "../../values/read/value-builder.js";
import { checkStream } from "../check/check.js";
import { type ExamplePaths, examplePaths } from "../check/check-blob.js";
import { pathsIn } from "../check/example-paths.js";
import { blocksMigration, type Finding } from "../check/findings.js";
import { NestedOpener } from "../check/nested.js";
import type { ClassFileDefinitions } from "../definitions.js";
import { leftoversIn } from "./leftovers.js";
import { Plans } from "./plans.js";
import { adviceFor, Refusal } from "./refusal.js";
import { noSuchField } from "./renames.js";
import { type MigrationRules, Rules } from "./rules.js";
import { Account, keptTrails, type Setting, StreamMigration } from "./stream-migration.js";

/** Options of `Classpath.migrate`. */
export interface MigrateOptions extends MigrationRules, ReadOptions {}

/** What became of one blob, as plain data. */
export interface Migrated {
  /** The given bytes themselves if nothing changed. */
  readonly bytes: Uint8Array;
  /** A sentence for each change. */
  readonly changes: readonly string[];
  /** What `check` says of the result, and what stays in it. The result must not be used if any of these `fails`. */
  readonly findings: readonly Finding[];
}

/** Applies rules to blob after blob, and makes them fit the classes if there are any. Each class is worked out once. */
export class Migration {
  readonly #setting: Setting;

  constructor(rules: MigrationRules, definitions?: ClassFileDefinitions) {
    const parsed = new Rules(rules, definitions);
    this.#setting = { rules: parsed, plans: new Plans(parsed, definitions?.loader), definitions };
  }

  get rules(): Rules {
    return this.#setting.rules;
  }

  /** Throws where a value would be lost. */
  apply(bytes: Uint8Array, options: ReadOptions, account = new Account()): Migrated {
    const { limits } = options;
    const stream = parse(bytes, options);
    const migration = new StreamMigration(stream, this.#setting, account, options);
    try {
      migration.run(new NestedOpener(limits));
    } catch (error) {
      throw error instanceof Refusal
        ? this.#errorFor(error, migration.nodes.indexOf(error.node), bytes, options)
        : error;
    }
    const result = migration.isChanged ? encode(stream) : bytes;
    // New values are checked as Java will get them, which is from the bytes.
    const written = migration.isReshaped ? parse(result, forResult(options)) : stream;
    const loader = this.#setting.definitions?.loader;
    const checked = loader ? checkStream(written, loader, limits) : [];
    const findings = [...checked.map(afterMigration), ...account.notes, ...leftoversIn(result, account.droppedTexts)];
    const distinct = new Map(findings.map((found) => [found.message, found]));
    return { bytes: result, changes: [...account.changes], findings: [...distinct.values()] };
  }

  /** Where in a result its findings are. */
  pathsIn({ bytes }: Migrated, options: ReadOptions): ExamplePaths {
    const loader = this.#setting.definitions?.loader;
    return loader ? examplePaths(bytes, loader, forResult(options), afterMigration) : new Map();
  }

  /** `apply` for the library, which throws for a result that Java would not read, and warns of the other findings. */
  migrate(bytes: Uint8Array, options: ReadOptions): NewBytes {
    const account = new Account();
    const migrated = this.apply(bytes, options, account);
    // The command can wait to see whether any other blob has the field. Here there is only this one.
    const { misspelt, stored } = account.suspect ?? {};
    if (stored)
      throw noSuchField(
        `the rule ${misspelt}`,
        stored.name,
        stored.fields.map(({ name }) => name),
      );
    const { findings } = migrated;
    const failure = findings.find(({ verdict }) => verdict === "fails");
    const paths = failure || (options.onWarning && findings.length > 0) ? this.pathsIn(migrated, options) : undefined;
    const pathOf = ({ message }: Finding): string => paths?.get(message)?.replace(/^\.$/, "") ?? "";
    if (failure) {
      const finding = `Java would still not read the stream: ${failure.message.slice(0, -1)}`;
      throw new InvalidClassException(finding, { path: pathOf(failure), advice: printable(adviceFor(failure)) });
    }
    for (const found of findings) {
      const { message, className } = found;
      options.onWarning?.({ code: "migration", message, className, offset: 0, path: pathOf(found) });
    }
    return new Uint8Array(migrated.bytes);
  }

  /** `index` is the place of the refusal's node among those that are kept. */
  #errorFor({ message, advice, steps }: Refusal, index: number, bytes: Uint8Array, options: ReadOptions): Error {
    const [holder] = pathsIn(bytes, options, (stream) =>
      [...keptTrails(stream, this.#setting.plans).values()].slice(index, index + 1).map((trail) => [0, trail]),
    ).values();
    const inside = steps.length === 0 ? "" : formatPath(steps);
    const path = holder === undefined ? undefined : joinPaths(holder === "." ? "" : holder, inside);
    return new InvalidClassException(printable(message), { path, advice: printable(advice) });
  }
}

/** A filter has had its say on the stored names, and the warnings about the stream have been given. */
function forResult(options: ReadOptions): ReadOptions {
  return { ...options, filter: undefined, onWarning: undefined };
}

/** What Java drops as it reads is still in the blob, which matters to someone who means to erase it. */
function afterMigration(found: Finding): Finding {
  const { cause, className, member, message } = found;
  if (blocksMigration(found)) return { ...found, verdict: "fails" };
  const ending = (text: string): Finding => ({
    ...found,
    message: message.replace(/ is dropped\.$/, () => printable(text)),
  });
  if (cause === "field-dropped")
    return ending(` is ignored by Java, and stays in the bytes. --drop ${className}#${member} takes it out.`);
  if (cause === "superclass-dropped")
    return ending(` is ignored by Java, and stays in the bytes. --drop ${className}#FIELD takes a field out.`);
  return cause === "data-dropped" ? ending(" is ignored by Java, and stays in the bytes.") : found;
}
