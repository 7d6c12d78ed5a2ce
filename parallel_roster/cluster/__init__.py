"""MPI, checkpoints and signals: the only code that imports mpi4py or h5py."""
