// What the builds of the library, the command and the viewer have in common.

export const FOR_NODE = { bundle: true, platform: "node", target: "node20", format: "cjs", packages: "external" };

/** The command and the viewer never read longs as `Long`, and loading that package takes time. */
export const withoutLong = {
  name: "without-long",
  setup(builder) {
    builder.onResolve({ filter: /^long$/ }, ({ path }) => ({ path, namespace: "unused" }));
    builder.onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "export default undefined;" }));
  },
};
