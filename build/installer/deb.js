// electron-builder's own .deb target downloads its tools, which an offline machine cannot.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import debian from "electron-installer-debian";
import { root } from "../steps/paths.js";
import { ICON, installerFile } from "./config.js";

/** NetCDF-4 starts as HDF5 does, and classic NetCDF is often named .cdf; Isopleth takes all three, so either guess serves. */
function mimeDatabase(fileTypes) {
  const types = fileTypes.flatMap(({ name, mimeType, extensions, magic }) => [
    `  <mime-type type="${mimeType}">`,
    `    <comment>${name}</comment>`,
    ...magic.map((start) => `    <magic priority="60"><match type="string" offset="0" value="${start}"/></magic>`),
    ...extensions.map((extension) => `    <glob pattern="*.${extension}" weight="60"/>`),
    "  </mime-type>",
  ]);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">',
    ...types,
    "</mime-info>",
    "",
  ].join("\n");
}

export async function buildDeb({ unpacked, electronVersion, fileTypes, testBuild }) {
  const { version, description } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  writeFileSync(join(unpacked, "version"), electronVersion);
  copyFileSync(join(root, "LICENSE"), join(unpacked, "LICENSE"));
  const installer = new debian.Installer({
    src: unpacked,
    dest: join(root, "release"),
    arch: { x64: "amd64" }[process.arch] ?? process.arch,
    bin: "isopleth",
    version: testBuild ? `${version}~test` : version,
    maintainer: "The Isopleth project",
    productDescription: testBuild
      ? `${description}.\nThis is a test build, on an Electron that is past its support.`
      : `${description}.`,
    section: "science",
    depends: ["libasound2t64 | libasound2", "shared-mime-info", "desktop-file-utils"],
    icon: { "512x512": ICON, scalable: join(root, "renderer/controls/logo.svg") },
    desktopTemplate: installerFile("desktop.ejs"),
    mimeType: fileTypes.map(({ mimeType }) => mimeType),
    compression: "gzip",
    logger: () => undefined,
    rename: (folder) => join(folder, `isopleth-${version}${testBuild ? "-test-build" : ""}-linux-${process.arch}.deb`),
  });
  await installer.generateDefaults();
  await installer.generateOptions();
  await installer.createStagingDir();
  await installer.createContents();
  const packages = join(installer.stagingDir, "usr/share/mime/packages");
  mkdirSync(packages, { recursive: true });
  writeFileSync(join(packages, "isopleth.xml"), mimeDatabase(fileTypes));
  await installer.createPackage();
  await installer.movePackage();
}
