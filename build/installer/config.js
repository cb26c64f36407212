// electron-builder's configuration for all three systems.
import { join } from "node:path";
import { root } from "../steps/paths.js";

export const installerFile = (name) => join(root, "build/installer", name);
export const ICON = join(root, "build/icon.png");

export function configOf({ fileTypes, testBuild }) {
  // The `isopleth` beside the executable is the command, which runs that executable as Node.
  const command = { from: installerFile("isopleth"), to: "isopleth" };
  return {
    appId: "org.isopleth.viewer",
    productName: "Isopleth",
    artifactName: `isopleth-\${version}${testBuild ? "-test-build" : ""}-\${os}-\${arch}.\${ext}`,
    directories: { output: join(root, "release"), buildResources: installerFile("") },
    icon: ICON,
    // HDF5 loads its plugins from real files.
    asar: false,
    npmRebuild: false,
    publish: null,
    electronLanguages: ["en-US", "en"],
    electronFuses: {
      runAsNode: true,
      enableNodeOptionsEnvironmentVariable: false,
      enableNodeCliInspectArguments: false,
      grantFileProtocolExtraPrivileges: false,
      resetAdHocDarwinSignature: true,
    },
    fileAssociations: fileTypes.flatMap(({ name, mimeType, extensions }) =>
      extensions.map((ext) => ({ ext, name: `Isopleth.${ext}`, description: name, mimeType, role: "Viewer" })),
    ),
    linux: { executableName: "isopleth-app", category: "Science", extraFiles: [command], target: ["tar.gz"] },
    mac: { category: "public.app-category.education", extraResources: [command], target: ["dmg"] },
    win: { extraFiles: [{ from: installerFile("isopleth.cmd"), to: "bin/isopleth.cmd" }], target: ["nsis"] },
    // Windows registers file types only for an installation that serves all users.
    nsis: { oneClick: false, perMachine: true, include: installerFile("path.nsh") },
  };
}
