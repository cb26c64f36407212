export const ROOT = "/";

export function segmentsOf(path: string): string[] {
  return path.split("/").filter(Boolean);
}

export function childPath(parent: string, name: string): string {
  return parent === ROOT ? `/${name}` : `${parent}/${name}`;
}

export function parentPath(path: string): string {
  return path.slice(0, path.lastIndexOf("/")) || ROOT;
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** From the root down to the node's parent. */
export function ancestorsOf(path: string): string[] {
  return path === ROOT ? [] : [...ancestorsOf(parentPath(path)), parentPath(path)];
}

/** The absolute path that `reference` names when it is read in `group`. */
export function resolvePath(group: string, reference: string): string {
  const segments = reference.startsWith("/") ? [] : segmentsOf(group);
  for (const segment of segmentsOf(reference)) {
    if (segment === "..") segments.pop();
    else if (segment !== ".") segments.push(segment);
  }
  return `/${segments.join("/")}`;
}
