import { render } from "preact";
import "uplot/dist/uPlot.min.css";
import "./styles/theme.css";
import "./styles/controls.css";
import "./styles/layout.css";
import "./styles/figures.css";
import { App } from "./app.js";

render(<App />, document.getElementById("app")!);
