// Names each syntax error, unknown property, wrong value and undeclared variable of a style sheet.
"use strict";
const css = require("css-tree");

const file = process.argv[2];
const text = require("fs").readFileSync(file, "utf8");
/** @param {string} message */
function complain(message) {
  console.error(`${file}: ${message}`);
  process.exitCode = 1;
}

const tree = css.parse(text, { onParseError: (/** @type {Error} */ error) => complain(error.message) });
css.walk(tree, (/** @type {{type: string, property: string}} */ node) => {
  if (node.type !== "Declaration" || node.property.startsWith("--")) return;
  const { error } = css.lexer.matchDeclaration(node);
  if (error && !error.message.includes("var() is not supported")) complain(error.message);
});
for (const [, name] of text.matchAll(/var\((--[\w-]+)\)/g)) {
  if (!text.includes(`${name}:`)) complain(`${name} is not declared`);
}
