"""The public interface, as lines that can be kept with a release and compared with a later one."""
