// What the virtual machine has built in, for `node -r`.
let fuel;
globalThis.print = (x) => console.log(typeof x === "number" ? x + 0 : x);
globalThis.bound = (object) => Object.getPrototypeOf(object).m.bind(object);
globalThis.tick = () => {
  if (fuel-- === 0) throw new Error("out of fuel");
};
globalThis.test = (script) => {
  fuel = 200;
  try {
    script();
  } catch (error) {
    console.log(error.message);
  }
  console.log("====");
};
