// Joins a form to an exported method. `load` gives the method and its test of the ranges.
function calculator(form, load) {
    const [method, inRange] = load();
    const update = () => {
        const values = [...form.querySelectorAll("input, select")].map((field) => parseFloat(field.value));
        const result = method(...values);
        const rounded = Number(result.toPrecision(6));
        const shown = `${rounded && Math.abs(rounded) < 1e-4 ? rounded.toExponential() : rounded} ${form.dataset.unit}`;
        const caution = inRange(...values) ? "" : " (outside the range of validity)";
        form.querySelector("output").textContent = Number.isNaN(result) ? "No value for this input" : shown + caution;
    };
    form.addEventListener("input", update);
    form.addEventListener("submit", (event) => event.preventDefault());
    update();
}

// A page lists its forms before this script is loaded.
for (const [form, load] of window.calculators ?? []) calculator(form, load);
