// Draws each solid of a report, and lets the reader turn it. SolidSketch.cs describes the model.
// The triangles are filled here, pixel by pixel, so that the page needs no graphics card.
"use strict";

const FULL_SCALE = 32767;
const AMBIENT_LIGHT = 0.45;
const RADIANS_ACROSS_CANVAS = 3.5;
const RADIANS_PER_KEY = 0.15;
const MOST_PIXELS = 720;
const KEY_TURNS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

function decode(text) {
    const bytes = Uint8Array.from(atob(text), letter => letter.charCodeAt(0));
    const [vertices, triangles, functions] = new Int32Array(bytes.buffer, 0, 3);
    const places = new Int16Array(bytes.buffer, 12, 3 * vertices);
    const corners = new Uint16Array(bytes.buffer, 12 + places.byteLength, 3 * triangles);
    const rest = bytes.subarray(12 + places.byteLength + corners.byteLength);
    let radius = 0;
    for (let k = 0; k < places.length; k += 3)
        radius = Math.max(radius, Math.hypot(places[k], places[k + 1], places[k + 2]) / FULL_SCALE);
    const shadesOf = index => rest.subarray(index * vertices, (index + 1) * vertices);
    return { places, corners, radius, shadesOf, palette: rest.subarray(functions * vertices) };
}

// The rows of the view are the screen's right, up and towards the reader. They turn about the first two.
function turn([right, up, near], sideways, downwards) {
    const mix = (one, other, angle) => one.map((x, k) => Math.cos(angle) * x + Math.sin(angle) * other[k]);
    [right, near] = [mix(right, near, sideways), mix(near, right, -sideways)];
    [up, near] = [mix(up, near, -downwards), mix(near, up, downwards)];
    return [right, up, near];
}

// Each vertex's pixel column, pixel row and nearness.
function project(model, view, side) {
    const zoom = (0.49 * side) / (model.radius * FULL_SCALE);
    const screen = new Float32Array(model.places.length);
    for (let k = 0; k < screen.length; k += 3) {
        const [x, y, z] = model.places.subarray(k, k + 3);
        const along = axis => zoom * (axis[0] * x + axis[1] * y + axis[2] * z);
        screen.set([side / 2 + along(view[0]), side / 2 - along(view[1]), along(view[2])], k);
    }
    return screen;
}

function paint(model, shades, view, image) {
    const side = image.width;
    const screen = project(model, view, side);
    const nearest = new Float32Array(side * side).fill(-Infinity);
    image.data.fill(0);
    for (let t = 0; t < model.corners.length; t += 3) {
        const a = model.corners[t], b = model.corners[t + 1], c = model.corners[t + 2];
        const x = screen[3 * a], y = screen[3 * a + 1], z = screen[3 * a + 2];
        const bx = screen[3 * b] - x, by = screen[3 * b + 1] - y, bz = screen[3 * b + 2] - z;
        const cx = screen[3 * c] - x, cy = screen[3 * c + 1] - y, cz = screen[3 * c + 2] - z;
        const area = bx * cy - cx * by;
        if (area >= 0)
            continue; // It faces away.
        const facing = -area / Math.hypot(by * cz - bz * cy, bz * cx - bx * cz, area);
        const light = AMBIENT_LIGHT + (1 - AMBIENT_LIGHT) * facing;
        for (let row = Math.ceil(y + Math.min(0, by, cy)); row <= y + Math.max(0, by, cy); row++) {
            for (let column = Math.ceil(x + Math.min(0, bx, cx)); column <= x + Math.max(0, bx, cx); column++) {
                const u = ((column - x) * cy - (row - y) * cx) / area;
                const v = ((row - y) * bx - (column - x) * by) / area;
                const pixel = row * side + column;
                const depth = z + u * bz + v * cz;
                if (Math.min(u, v, 1 - u - v) < -0.01 || depth <= nearest[pixel])
                    continue;
                nearest[pixel] = depth;
                const shade = Math.round((1 - u - v) * shades[a] + u * shades[b] + v * shades[c]);
                const entry = 3 * Math.max(1, Math.min(shade, model.palette.length / 3 - 1));
                for (let channel = 0; channel < 3; channel++)
                    image.data[4 * pixel + channel] = light * model.palette[entry + channel];
                image.data[4 * pixel + 3] = 255;
            }
        }
    }
}

function show(figure) {
    const canvas = figure.querySelector("canvas");
    const buttons = [...figure.querySelectorAll("button")];
    const model = decode(canvas.dataset.model);
    canvas.width = canvas.height = Math.min(MOST_PIXELS, Math.ceil(canvas.clientWidth * devicePixelRatio) || 1);
    const context = canvas.getContext("2d");
    const image = context.createImageData(canvas.width, canvas.height);
    let view = turn([[1, 0, 0], [0, 0, 1], [0, -1, 0]], -2.1, 0.45);
    let shades;
    const draw = () => {
        paint(model, shades, view, image);
        context.putImageData(image, 0, 0);
    };
    const choose = button => {
        shades = model.shadesOf(buttons.indexOf(button));
        buttons.forEach(other => other.setAttribute("aria-pressed", other === button));
        figure.querySelectorAll("output").forEach(label => (label.value = button.value));
        draw();
    };
    buttons.forEach(button => button.addEventListener("click", () => choose(button)));

    // The first function is often a constant.
    choose(buttons.find((_, index) => new Set(model.shadesOf(index)).size > 2) ?? buttons[0]);

    let last;
    canvas.addEventListener("pointerdown", event => {
        canvas.setPointerCapture(event.pointerId);
        last = event;
    });
    canvas.addEventListener("pointermove", event => {
        if (!canvas.hasPointerCapture(event.pointerId))
            return;
        const rate = RADIANS_ACROSS_CANVAS / canvas.clientWidth;
        view = turn(view, rate * (event.clientX - last.clientX), rate * (event.clientY - last.clientY));
        last = event;
        draw();
    });
    canvas.addEventListener("keydown", event => {
        if (!KEY_TURNS[event.key])
            return;
        event.preventDefault();
        view = turn(view, ...KEY_TURNS[event.key].map(steps => RADIANS_PER_KEY * steps));
        draw();
    });
}

document.querySelectorAll("figure.solid").forEach(show);
