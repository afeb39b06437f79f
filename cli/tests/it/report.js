// What a person can do to the report and see of it, for the tests.

const all = (selector) => [...document.querySelectorAll(selector)];
const text = (selector) => all(selector)[0].textContent;
const click = (selector) => all(selector)[0].click();
const view = () => all("#wave")[0].getAttribute("aria-label");
const background = () => getComputedStyle(document.body).backgroundColor;
const press = (key, selector = "body") => all(selector)[0].dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
const type = (value) => Object.assign(all("#filter")[0], { value }).dispatchEvent(new Event("input"));

// Whether the waveform has a patch in the colour that the legend shows for `kind`.
function painted(kind) {
  const colour = getComputedStyle(all(`.legend .${kind}`)[0]).backgroundColor.match(/\d+/g).map(Number);
  const canvas = all("#wave")[0];
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  let pixels = 0;
  for (let at = 0; at < data.length; at += 4) pixels += colour.every((value, part) => data[at + part] === value);
  return pixels > 40;
}

function drive(steps) {
  let result;
  try {
    result = steps();
  } catch (error) {
    result = String(error.stack);
  }
  document.body.replaceChildren(Object.assign(document.createElement("output"), { textContent: JSON.stringify(result) }));
}
