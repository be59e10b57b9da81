module consumer {
    requires dev.ettore.files;
}
