import "./betting";
import "./deploying";
import "./exchange";
import "./markets";
import "./treasury";
