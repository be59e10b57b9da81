module consumer {
    requires dev.ettore;
}
