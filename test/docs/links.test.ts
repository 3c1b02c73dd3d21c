import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "chai";

const anchorsOf = (page) =>
  [...readFileSync(page, "utf8").matchAll(/^#+ (.+)$/gm)].map(([, title]) =>
    title
      .trim()
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

describe("The manual's links", () => {
  it("lead to files and headings that exist", () => {
    const pages = ["README.md", ...readdirSync("docs", { recursive: true }).map((name) => join("docs", name))];
    const links = pages
      .filter((page) => page.endsWith(".md"))
      .flatMap((page) =>
        [...readFileSync(page, "utf8").matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)].map(([, path, anchor]) => ({
          page,
          path,
          anchor,
        })),
      );

    const broken = links.filter(({ page, path, anchor }) => {
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
    });

    expect(links).to.have.length.above(100);
    expect(broken).to.deep.equal([]);
  });
});
