#![no_main]
ararat_fuzz::target!(psbt_fields);
