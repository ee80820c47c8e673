import { render } from "preact";
import "leaflet/dist/leaflet.css";
import "uplot/dist/uPlot.min.css";
import "./styles/theme.css";
import "./styles/controls.css";
import "./styles/layout.css";
import "./styles/figures.css";
import "./styles/day.css";
import "./styles/streets.css";
import { App } from "./app.js";

render(<App />, document.getElementById("app")!);
