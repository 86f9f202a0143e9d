// Compares the built declarations with docs/api/. With --update (`npm run api`), rewrites that folder.

import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CompilerState, Extractor, ExtractorConfig, ExtractorLogLevel } from "@microsoft/api-extractor";
import { ROOT } from "../launch/tools.mjs";
import { describeExports } from "./api-descriptions.js";
import { entryPoints, publishedPackages, slug } from "./packages.js";

const REPORTS = join(ROOT, "docs", "api");
const SILENT = { default: { logLevel: ExtractorLogLevel.None } };

const scratch = mkdtempSync(join(tmpdir(), "sdproj-api-"));
const entries = publishedPackages().flatMap((item) =>
  entryPoints(item).map((entry) => ({ ...item, ...entry })),
);
const files = entries.map((entry) => entry.types);
const compilerOptions = {
  target: "ES2022",
  module: "ESNext",
  moduleResolution: "Bundler",
  strict: true,
  types: [],
  skipLibCheck: true,
};

const describe = describeExports(files);
let compilerState: CompilerState | undefined;
for (const { folder, specifier, types } of entries) {
  const name = slug(specifier.replace("@sdproj/", ""));
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(folder, "package.json"),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: types,
      newlineKind: "lf",
      compiler: { overrideTsconfig: { compilerOptions, files } },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: scratch,
        reportTempFolder: scratch,
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: SILENT, tsdocMessageReporting: SILENT },
    },
  });
  compilerState ??= CompilerState.create(config, { additionalEntryPoints: files });
  const { succeeded } = Extractor.invoke(config, {
    compilerState,
    localBuild: true,
    messageCallback: (message) => {
      message.handled = message.logLevel !== ExtractorLogLevel.Error;
    },
  });
  if (!succeeded) throw new Error(`could not read the API of ${specifier}`);

  const { text, undocumented } = describe(types);
  if (specifier.startsWith("sdproj") && undocumented.length > 0) {
    console.error(`These exports of ${specifier} need a doc comment: ${undocumented.join(", ")}.`);
    process.exitCode = 1;
  }
  const file = join(scratch, `${name}.api.md`);
  const code = /```ts\n(.*)```/s.exec(readFileSync(file, "utf8"))?.[1] ?? "";
  const declarations = code
    .replace(/^ *(\/\/|import ).*\n/gm, "")
    .replace(/^(export \{.*\})\n\n/gm, "$1\n")
    .trim();
  writeFileSync(
    file,
    `# ${specifier}\n\nWritten by \`npm run api\`, from the doc comments.\n\n${text}## Declarations\n\n\`\`\`ts no-run\n${declarations}\n\`\`\`\n`,
  );
}

if (process.argv.includes("--update")) {
  rmSync(REPORTS, { recursive: true, force: true });
  cpSync(scratch, REPORTS, { recursive: true });
} else if (
  spawnSync("git", ["--no-pager", "diff", "--no-index", REPORTS, scratch], { stdio: "inherit" }).status !== 0
) {
  console.error(
    "The public API or its doc comments differ from docs/api/. If that is meant, run `npm run api`; a changed declaration also needs a changeset.",
  );
  process.exitCode = 1;
}
rmSync(scratch, { recursive: true });
